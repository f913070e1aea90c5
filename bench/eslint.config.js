import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

// tsc finds undefined names, and knows Node's globals.
export default defineConfig(js.configs.recommended, typescript.configs.strict, { rules: { "no-undef": "off" } });
