// ESLint's recommended rules. TypeScript finds undefined names, and knows the browser's.
const { configs } = require("@eslint/js");

const forbidden = { "no-eval": "error", "no-implied-eval": "error", "no-new-func": "error" };
const rules = { ...forbidden, "no-undef": "off", eqeqeq: "error", "prefer-const": "error" };
module.exports = [configs.recommended, { rules }];
