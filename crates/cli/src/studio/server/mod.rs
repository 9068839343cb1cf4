//! Serves the page, and the calls that it makes, over HTTP.

mod assets;
mod calls;
mod guard;

use std::io::{ErrorKind, Read};
use std::net::{Ipv4Addr, TcpListener};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use oxhttp::model::{Body, Method, Request, Response, StatusCode, header};
use oxhttp::{ListeningServer, Server};

use self::guard::Guard;
use super::workspace::Workspace;

/// A browser remembers its leave to use the microphone by port, so the same one is tried first.
const USUAL_PORT: u16 = 8437;
/// A minute of a take at 96 kHz, as base64.
const MOST_REQUEST_BYTES: u64 = 32 << 20;
const MOST_CONNECTIONS: usize = 256;
/// Longer than browsers keep an idle connection.
const TIMEOUT: Duration = Duration::from_secs(600);
const TEXT: &str = "text/plain; charset=utf-8";
/// The page loads nothing from elsewhere, and no other page may frame it.
const POLICY: &str = "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; \
                      frame-ancestors 'none'";

/// Listens on other threads, and returns the page's address.
pub(super) fn start(workspace: Workspace, port: Option<u16>) -> Result<(String, ListeningServer)> {
    let port = match port {
        Some(port) => free_port(port)?,
        None => free_port(USUAL_PORT).or_else(|_| free_port(0))?,
    };
    let guard = Guard::new(port)?;
    let address = guard.address();
    let server = Server::new(move |request| match guard.admit(request) {
        Some(name) => answer(&workspace, &name, request),
        None => {
            respond(StatusCode::FORBIDDEN, TEXT, "Open the address that ovpack studio printed.")
        }
    });
    let server =
        server.with_global_timeout(TIMEOUT).with_max_concurrent_connections(MOST_CONNECTIONS);
    let listening = server.bind((Ipv4Addr::LOCALHOST, port)).spawn();
    Ok((address, listening.with_context(|| format!("cannot listen on port {port}"))?))
}

/// Port 0 stands for any, and the server would not tell which it got.
fn free_port(port: u16) -> Result<u16> {
    match TcpListener::bind((Ipv4Addr::LOCALHOST, port)).and_then(|it| it.local_addr()) {
        Ok(address) => Ok(address.port()),
        Err(error) if error.kind() == ErrorKind::AddrInUse => {
            bail!(
                "port {port} is in use, perhaps by another studio; leave out --port for a free one"
            )
        }
        Err(error) => bail!("cannot listen on port {port}: {error}"),
    }
}

/// A file of the page is got, and a call is posted, with JSON both ways.
fn answer(workspace: &Workspace, name: &str, request: &mut Request<Body>) -> Response<Body> {
    let not_found = || respond(StatusCode::NOT_FOUND, TEXT, "The studio has no such thing.");
    if request.method() != Method::POST {
        let asset = assets::find(name).filter(|_| request.method() == Method::GET);
        return asset.map_or_else(not_found, |(kind, text)| respond(StatusCode::OK, kind, text));
    }
    let mut body = Vec::new();
    match request.body_mut().take(MOST_REQUEST_BYTES + 1).read_to_end(&mut body) {
        Err(error) => respond(StatusCode::BAD_REQUEST, TEXT, error.to_string()),
        Ok(length) if length as u64 > MOST_REQUEST_BYTES => {
            let message = format!("that is over the limit of {} MiB", MOST_REQUEST_BYTES >> 20);
            respond(StatusCode::PAYLOAD_TOO_LARGE, TEXT, message)
        }
        Ok(_) => match calls::call(workspace, name, &body) {
            Some(Ok(json)) => respond(StatusCode::OK, "application/json", json),
            Some(Err(error)) => {
                respond(StatusCode::UNPROCESSABLE_ENTITY, TEXT, format!("{error:#}"))
            }
            None => not_found(),
        },
    }
}

fn respond(status: StatusCode, kind: &'static str, body: impl Into<Body>) -> Response<Body> {
    let mut response = Response::new(body.into());
    *response.status_mut() = status;
    for (name, value) in [
        (header::CONTENT_TYPE, kind),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().insert(name, header::HeaderValue::from_static(value));
    }
    response
}
