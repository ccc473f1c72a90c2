export { NodeCompiler } from "npm:@myriaddreamin/typst-ts-node-compiler@0.7.0";
