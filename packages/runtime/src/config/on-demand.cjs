// Packages that most runs do without. A bundler follows a plain require(), though not one from createRequire, and it
// can take in only the CommonJS entry of jiti.
exports.jiti = () => require("jiti");
exports.iconv = () => require("iconv-lite");
