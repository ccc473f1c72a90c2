export * as math from "npm:mathjs@15.3.0";
