// The package's index would also load six other generators, in every thread.
// @ts-types="npm:@types/seedrandom@3.0.8"
export { default as seedrandom } from "npm:seedrandom@3.0.5/seedrandom.js";
