export const VALUE_TYPES = [
  { type: "number", values: ["0", "Number.NaN", "7"], member: "toFixed(1)" },
  { type: "string", values: ['""', '"text"'], member: "length" },
  { type: "boolean", values: ["false", "true"], member: "toString()" },
  { type: "{ id: number | null }", values: ["{ id: 0 }", "{ id: null }"], member: "id" },
];
