import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { UserError, messageOf } from "../errors.js";

/** `latin1` stands for every single-byte code page: it maps each byte to one character and back. */
export interface Encoding {
  readonly name: "utf8" | "utf16le" | "utf16be" | "latin1";
  readonly hasMark: boolean;
}

export interface DecodedText {
  readonly text: string;
  readonly encoding: Encoding;
}

export const PLAIN_UTF8: Encoding = { name: "utf8", hasMark: false };

const MARKS: Record<Encoding["name"], Buffer> = {
  utf8: Buffer.of(0xef, 0xbb, 0xbf),
  utf16le: Buffer.of(0xff, 0xfe),
  utf16be: Buffer.of(0xfe, 0xff),
  latin1: Buffer.of(0xef, 0xbb, 0xbf),
};

/** Lossless: `encode` of the result gives back the same bytes. */
export function decode(bytes: Buffer): DecodedText {
  const name = detect(bytes);
  const hasMark = bytes.subarray(0, MARKS[name].length).equals(MARKS[name]);
  const body = hasMark ? bytes.subarray(MARKS[name].length) : bytes;
  const text = name === "utf16be" ? Buffer.from(body).swap16().toString("utf16le") : body.toString(name);
  return { text, encoding: { name, hasMark } };
}

export function encode(text: string, { name, hasMark }: Encoding): Buffer {
  const body = name === "utf16be" ? Buffer.from(text, "utf16le").swap16() : Buffer.from(text, name);
  return hasMark ? Buffer.concat([MARKS[name], body]) : body;
}

function detect(bytes: Buffer): Encoding["name"] {
  const [first, second] = bytes;
  if (bytes.length % 2 === 0) {
    if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf16le";
    if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf16be";
  }
  return isUtf8(bytes) ? "utf8" : "latin1";
}

export function readText(file: string): DecodedText {
  try {
    return decode(fs.readFileSync(file));
  } catch (error) {
    throw new UserError(`Cannot read ${file}: ${messageOf(error)}`);
  }
}
