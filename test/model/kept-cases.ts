// Shrunk histories that once broke a promise. Each is played on every database, under both writers.
export const keptCases = {};
