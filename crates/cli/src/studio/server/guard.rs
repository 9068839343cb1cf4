//! Lets in only the page that was opened at the printed address.

use anyhow::{Result, anyhow};
use oxhttp::model::{Body, Request, header};

pub(super) struct Guard {
    /// Another name for this machine may be a web site's, rebound to it.
    host: String,
    origin: String,
    /// Keeps out the machine's other users, and web pages that guess the port.
    token: String,
}

impl Guard {
    pub(super) fn new(port: u16) -> Result<Self> {
        let mut random = [0; 16];
        getrandom::fill(&mut random).map_err(|error| anyhow!("cannot make a token: {error}"))?;
        // Browsers leave out HTTP's own port.
        let host = if port == 80 { "127.0.0.1".into() } else { format!("127.0.0.1:{port}") };
        let token = format!("{:032x}", u128::from_le_bytes(random));
        Ok(Self { origin: format!("http://{host}"), host, token })
    }

    pub(super) fn address(&self) -> String {
        format!("{}/{}/", self.origin, self.token)
    }

    /// The rest of the path after the token, or `None` to refuse the request.
    pub(super) fn admit(&self, request: &Request<Body>) -> Option<String> {
        let (headers, path) = (request.headers(), request.uri().path());
        let is_ours = headers.get(header::HOST).is_some_and(|host| host == &self.host)
            && headers.get_all(header::ORIGIN).iter().all(|origin| origin == &self.origin);
        let (token, rest) = path.strip_prefix('/')?.split_once('/')?;
        (is_ours && self.is_token(token)).then(|| rest.to_owned())
    }

    /// Takes as long wherever the first wrong digit is.
    fn is_token(&self, given: &str) -> bool {
        let differences = given.bytes().zip(self.token.bytes()).fold(0, |all, (a, b)| all | a ^ b);
        given.len() == self.token.len() && differences == 0
    }
}
