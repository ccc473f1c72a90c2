export { chromium } from "npm:playwright-core@1.66.0";
