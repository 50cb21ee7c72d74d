import { createRequire } from "node:module";
import type Iconv from "iconv-lite";

/** Loaded on first use, because most projects have only UTF-8. */
export function iconv(): typeof Iconv {
  return createRequire(import.meta.url)("iconv-lite");
}

export function isUtf8Name(name: string): boolean {
  return /^utf[-_]?8$/i.test(name);
}

export function isEncoding(name: string): boolean {
  return isUtf8Name(name) || (iconv().encodingExists(name) && !/^(hex|base64)$/i.test(name));
}

export const commonEncodings = [
  "utf-8",
  "utf-16le",
  "windows-1250",
  "windows-1251",
  "windows-1252",
  "iso-8859-1",
  "gbk",
  "big5",
  "shift_jis",
  "euc-kr",
];
