export function jiti(): typeof import("jiti");
export function iconv(): typeof import("iconv-lite");
