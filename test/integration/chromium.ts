import { chromium } from "playwright-core";
import { sh } from "./shell.js";

export async function launchBrowser() {
  const executablePath = process.env.CHROMIUM ?? (await sh("command -v chromium")).trim();
  return chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-quic"] });
}
