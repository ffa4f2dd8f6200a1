package xmltree

// Decode lets the fuzz test give encoding/xml the same text.
var Decode = decode
