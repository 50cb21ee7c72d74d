import { parentPort } from "node:worker_threads";
import { decodeBlock, type Task } from "./decode.ts";

parentPort?.on("message", (task: Task) => parentPort?.postMessage(decodeBlock(task)));
