/** Stands in for `#node-blocks` in a browser. */
export {};
