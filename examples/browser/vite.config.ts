import instar from "instar/vite";
import { defineConfig } from "vite";

export default defineConfig({ plugins: [instar()] });
