//! The schema that a reader asks for. This is the only `unsafe` code.

#![allow(unsafe_code)]

use arrow_schema::ffi::FFI_ArrowSchema;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

/// The names of the fields of the schema in `capsule`, which stays its owner.
pub fn field_names(capsule: &Bound<'_, PyCapsule>) -> PyResult<Vec<String>> {
    let pointer = capsule.pointer_checked(Some(c"arrow_schema"))?;
    // SAFETY: By the Arrow PyCapsule interface, a capsule of this name holds an ArrowSchema, whose layout this type
    // has. The capsule is borrowed and no Python code runs, so the schema outlives the reference, unchanged.
    let schema = unsafe { pointer.cast::<FFI_ArrowSchema>().as_ref() };
    // The pointers of a schema that was moved out of its capsule may dangle.
    if schema.release().is_none() {
        return Err(PyValueError::new_err("the requested schema has been consumed; export it again"));
    }
    Ok(schema.children().map(|field| field.name().unwrap_or("").to_owned()).collect())
}
