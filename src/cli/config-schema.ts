export * from "../api/config-schema.js";
