export { type Displayed, saveFigure, show } from "./display.ts";
export type * from "./output.ts";
