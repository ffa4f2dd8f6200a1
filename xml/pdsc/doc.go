// Package pdsc reads, writes and checks CMSIS pack descriptions.
//
// Both directions pass through a [model.Catalog], which is the document in its
// own terms. Reading decodes the XML into one and derives manifests from it.
// Writing publishes manifests as one and renders it. What the derivation would
// not give back travels under the element "environment".
package pdsc
