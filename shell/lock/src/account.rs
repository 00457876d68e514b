//! The user's name and password, by the system's own rules.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::Command;

use nonstick::{AuthnFlags, ConversationAdapter, ErrorCode, Transaction, TransactionBuilder};
use quire_sdk::{Error, Result};

/// `id` asks every user database, and unlike `USER` cannot name somebody else.
pub fn user_name() -> Result<String> {
    let output =
        Command::new("id").arg("-un").output().map_err(Error::file("start", Path::new("id")))?;
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

struct Answers {
    user: String,
    password: String,
}

impl ConversationAdapter for Answers {
    fn prompt(&self, _: impl AsRef<OsStr>) -> nonstick::Result<OsString> {
        Ok(self.user.clone().into())
    }

    fn masked_prompt(&self, _: impl AsRef<OsStr>) -> nonstick::Result<OsString> {
        Ok(self.password.clone().into())
    }

    fn error_msg(&self, _: impl AsRef<OsStr>) {}
    fn info_msg(&self, _: impl AsRef<OsStr>) {}
}

/// The error is a line for the user.
pub fn check(user: &str, password: String) -> Result<(), String> {
    // Many systems refuse every password for a service that has no file of its own.
    let service = if Path::new("/etc/pam.d/quire").exists() { "quire" } else { "login" };
    let answers = Answers { user: user.to_owned(), password }.into_conversation();
    let transaction = TransactionBuilder::new_with_service(service).username(user).build(answers);
    transaction.and_then(|mut transaction| transaction.authenticate(AuthnFlags::empty())).map_err(
        |error| match error {
            ErrorCode::AuthenticationError => "That is not the password".to_owned(),
            other => format!("The password cannot be checked: {other}"),
        },
    )
}
