//! Between URIs and paths. A document keeps the URI that the editor gave it.

use lsp_types::Uri;
use serde_json::Value;
use url::Url;

/// For a document that is no file, such as an unsaved one, the URI stands in as its name.
pub fn path_of(uri: &Uri) -> String {
    let path = Url::parse(uri.as_str())
        .ok()
        .filter(|url| url.scheme() == "file")
        .and_then(|url| url.to_file_path().ok());
    path.map_or_else(|| uri.to_string(), |path| path.to_string_lossy().into_owned())
}

pub fn uri_of(path: &str) -> Option<Uri> {
    escaped(Url::from_file_path(std::path::absolute(path).ok()?).ok()?.as_str())
}

/// The `url` crate follows browsers, which leave some characters raw that RFC 3986 does not allow.
fn escaped(uri: &str) -> Option<Uri> {
    let escape = |c: char| if "[]^|`{}\\".contains(c) { format!("%{:02X}", c as u32) } else { c.to_string() };
    Url::parse(uri).ok()?.as_str().chars().map(escape).collect::<String>().parse().ok()
}

/// Some editors leave spaces, brackets or IPA in a file's name unescaped.
pub fn mend(parameters: &mut Value) {
    if let Some(uri) = parameters.pointer_mut("/textDocument/uri")
        && let Some(mended) = uri.as_str().filter(|uri| uri.parse::<Uri>().is_err()).and_then(escaped)
    {
        *uri = mended.as_str().into();
    }
}
