// An extension may send a query through the outer client, or in a batch transaction of its own, as Prisma's example
// for row-level security does. Such a query would commit by itself, or wait for ever on the run's own locks.
import { AsyncLocalStorage } from "node:async_hooks";
import { OutsideTransaction } from "./errors.ts";

/** What Prisma Client hands to its request handler, once every extension has had its turn. */
interface Request {
  readonly modelName?: string;
  readonly clientMethod?: string;
  readonly transaction?: { readonly kind: string; readonly id: unknown; readonly index?: number };
}

/** The private parts of a transaction's client by which its requests can be followed. */
export interface RequestSource {
  readonly _requestHandler?: object;
  _createPrismaPromise?<T>(callback: (transaction: Request["transaction"]) => Promise<T>): Promise<T>;
}

/** One of Seedbed's calls, while it is under way. */
interface Call {
  readonly handler: object;
  readonly transaction: NonNullable<Request["transaction"]>;
  readonly model: string | undefined;
  /** The requests of a batch transaction, until all have arrived. */
  readonly batch: { readonly index: number; send(): Promise<void> }[];
  isOver: boolean;
  refusal?: Error;
}

const calls = new AsyncLocalStorage<Call>();
const watched = new WeakSet<object>();

/**
 * Makes a call that extensions see. Whatever they send through the same client meanwhile goes into this transaction.
 * A query that cannot be moved there is refused before it is sent. `model` is undefined for raw SQL.
 */
export async function keptInTransaction<T>(client: RequestSource, model: string | undefined, send: () => Promise<T>) {
  const handler = client._requestHandler;
  const transaction = await client._createPrismaPromise?.(async (own) => own);
  if (!handler || !transaction) throw new OutsideTransaction("with this Prisma Client, its queries cannot be followed");
  watch(Object.getPrototypeOf(handler));
  const call: Call = { handler, transaction, model, batch: [], isOver: false };
  try {
    // A Prisma promise starts only when it is awaited, which has to be inside the call's context.
    const result = await calls.run(call, async () => await send());
    if (call.refusal) throw call.refusal;
    return result;
  } catch (error) {
    throw call.refusal ?? error;
  } finally {
    call.isOver = true;
  }
}

/** All clients of one Prisma runtime share this prototype. Outside Seedbed's calls, it works as before. */
function watch(prototype: { request(request: Request): Promise<unknown> }): void {
  if (watched.has(prototype)) return;
  watched.add(prototype);
  const { request: original } = prototype;
  prototype.request = function (request) {
    const call = calls.getStore();
    if (!call || call.isOver) return original.call(this, request);
    const { modelName, clientMethod, transaction } = request;
    const refuse = (where: string) => {
      call.refusal = new OutsideTransaction(`it sends ${clientMethod} through ${where}`);
      return Promise.reject(call.refusal);
    };
    // Another client may be another database's, such as an audit log's.
    if (this !== call.handler)
      return modelName && modelName === call.model ? refuse("another client") : original.call(this, request);
    if (transaction?.kind === "itx" && transaction.id !== call.transaction.id)
      return refuse("a transaction of its own");
    const send = () => original.call(this, { ...request, transaction: call.transaction });
    return transaction?.kind === "batch" ? inBatchOrder(call, transaction.index ?? 0, send) : send();
  };
}

/** The requests of a batch arrive within one tick, in any order. */
function inBatchOrder({ batch }: Call, index: number, send: () => Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    if (batch.push({ index, send: () => send().then(resolve, reject) }) > 1) return;
    process.nextTick(async () => {
      for (const each of batch.splice(0).sort((a, b) => a.index - b.index)) await each.send();
    });
  });
}
