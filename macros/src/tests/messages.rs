//! Each message in the source has a snapshot in `ui-tests/`, unless only `inspect` prints it.

use super::reasons::REASONS;
use super::{files, in_workspace, read};
use crate::syntax::tokens::any;
use syn::visit::Visit;

/// Text that stands near an error, but is not one that a user can meet.
const NOT_MESSAGES: [&str; 7] = [
    "it is not a delimiter",
    "its receiver is unusual",
    "The C twin of",
    "pinned, as",
    "closures, as",
    "expected a macro of kont",
    "expected a function body",
];

/// What makes an error, or a reason to pin, which is an error where `closures` is forced.
const MAKERS: [&str; 6] =
    ["Error :: new", "Error :: custom", ". error (", "obstacle (", ". in_the_way (", ". reject ("];

/// The string literals of the functions that make an error.
#[derive(Default)]
struct Messages(Vec<String>);

impl Messages {
    fn collect(&mut self, body: &syn::Block) {
        let body = quote::quote!(#body);
        let text = body.to_string();
        if !MAKERS.iter().any(|it| text.contains(it)) {
            return;
        }
        any(body, &mut |tree| {
            let literal = syn::parse2::<syn::LitStr>(tree.clone().into()).map(|it| it.value());
            self.0.extend(
                literal.ok().filter(|text| {
                    text.split_whitespace().count() > 2 || text.starts_with("write ")
                }),
            );
            false
        });
    }
}

impl Visit<'_> for Messages {
    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        self.collect(&function.block);
    }

    fn visit_impl_item_fn(&mut self, function: &syn::ImplItemFn) {
        self.collect(&function.block);
    }
}

/// Whether `line` has the text of `message`, with anything for each `{..}`.
fn shows(mut line: &str, message: &str) -> bool {
    message
        .split(['{', '}'])
        .step_by(2)
        .all(|text| line.split_once(text).map(|(_, rest)| line = rest).is_some())
}

#[test]
fn each_message_has_a_snapshot() {
    let snapshots: String =
        files(&in_workspace("ui-tests"), "stderr").iter().map(|it| read(it)).collect();
    let mut messages = Messages::default();
    for path in files(&in_workspace("macros/src"), "rs") {
        if !path.parent().unwrap().ends_with("tests") {
            messages.visit_file(&syn::parse_file(&read(&path)).unwrap());
        }
    }
    assert!(messages.0.len() > 40, "the search has missed messages: {:#?}", messages.0);
    messages.0.retain(|message| !NOT_MESSAGES.iter().any(|start| message.starts_with(start)));
    messages.0.retain(|message| !snapshots.lines().any(|line| shows(line, message)));
    messages.0.retain(|message| !REASONS.iter().any(|(_, reason)| shows(reason, message)));
    assert!(messages.0.is_empty(), "no case in ui-tests/ gives {:#?}", messages.0);
}
