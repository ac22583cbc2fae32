export { BestRows } from "../problems/best-rows.js";
