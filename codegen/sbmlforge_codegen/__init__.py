"""The generator: XSD and UML schemas, to one class model, to typed Python bindings."""
