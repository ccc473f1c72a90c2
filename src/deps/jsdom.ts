export { JSDOM } from "npm:jsdom@31.3.0";
