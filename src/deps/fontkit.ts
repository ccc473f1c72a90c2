export { create as openFont } from "npm:fontkit@3.1.1";
