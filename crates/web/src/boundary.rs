//! How bytes cross to and from JavaScript.
//!
//! The caller fills an [`input`] for each run of bytes that a call takes, in order, and makes the
//! call. If that returns true, the [`reply`] is JSON or empty; if false, it is the error's message.
#![allow(unsafe_code, reason = "exports are not mangled")]

use std::cell::RefCell;
use std::collections::VecDeque;

use serde_json::Value;

use crate::Result;

thread_local! {
    static INPUTS: RefCell<VecDeque<Vec<u8>>> = RefCell::default();
    static REPLY: RefCell<String> = RefCell::default();
}

/// Room for the next call's next input, or null if there is none.
#[unsafe(no_mangle)]
extern "C" fn input(length: usize) -> *mut u8 {
    let mut bytes = Vec::new();
    if bytes.try_reserve_exact(length).is_err() {
        return std::ptr::null_mut();
    }
    bytes.resize(length, 0);
    let start = bytes.as_mut_ptr();
    INPUTS.with_borrow_mut(|inputs| inputs.push_back(bytes));
    start
}

#[unsafe(no_mangle)]
extern "C" fn reply() -> *const u8 {
    REPLY.with_borrow(|reply| reply.as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn reply_length() -> usize {
    REPLY.with_borrow(String::len)
}

pub(crate) fn take_bytes() -> Option<Vec<u8>> {
    INPUTS.with_borrow_mut(VecDeque::pop_front)
}

pub(crate) fn take_json() -> Result<Value> {
    Ok(serde_json::from_slice(&take_bytes().unwrap_or_default())?)
}

/// Leaves a call's outcome as the reply. One that succeeds with null allocates nothing.
pub(crate) fn answer(call: impl FnOnce() -> Result<Value>) -> bool {
    let outcome = call();
    INPUTS.with_borrow_mut(VecDeque::clear);
    REPLY.with_borrow_mut(|reply| match &outcome {
        Ok(Value::Null) => reply.clear(),
        Ok(value) => *reply = value.to_string(),
        Err(error) => *reply = error.to_string(),
    });
    outcome.is_ok()
}
