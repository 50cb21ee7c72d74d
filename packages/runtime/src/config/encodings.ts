import { iconv } from "./on-demand.cjs";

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
