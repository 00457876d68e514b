//! Windows as AccessKit's nodes. Those that only arrange others are left out.

use accesskit::{
    Action, HasPopup, Invalid, Live, Node, NodeId, Rect, Role, TextPosition, TextSelection, TreeId,
    TreeInfo, TreeUpdate,
};
use quire_protocols::server::quire_window_v1::{Condition, Kind};
use quire_windows::{Caret, InputFlags, Label, WindowId};
use slotmap::{Key, KeyData};

use crate::protocol::Names;
use crate::state::State;

pub(super) fn window_of(node: NodeId) -> WindowId {
    KeyData::from_ffi(node.0).into()
}

fn node_of(window: WindowId) -> NodeId {
    NodeId(window.data().as_ffi())
}

/// The role, and whether what is inside is told apart from it.
fn role_of(kind: Kind, condition: Condition) -> Option<(Role, bool)> {
    Some(match kind {
        Kind::Heading => (Role::Heading, false),
        Kind::Image => (Role::Image, false),
        Kind::Button => (Role::Button, false),
        Kind::CheckBox => (Role::CheckBox, false),
        Kind::Switch => (Role::Switch, false),
        Kind::RadioButton => (Role::RadioButton, false),
        Kind::ComboBox => (Role::ComboBox, false),
        Kind::MenuItem if condition.contains(Condition::Checkable) => {
            (Role::MenuItemCheckBox, false)
        }
        Kind::MenuItem => (Role::MenuItem, false),
        Kind::Tab => (Role::Tab, false),
        Kind::ListItem => (Role::ListBoxOption, false),
        Kind::TextField => (Role::TextInput, false),
        Kind::PasswordField => (Role::PasswordInput, false),
        Kind::Slider => (Role::Slider, false),
        Kind::Progress => (Role::ProgressIndicator, false),
        Kind::Group => (Role::Group, true),
        Kind::RadioGroup => (Role::RadioGroup, true),
        Kind::MenuBar => (Role::MenuBar, true),
        Kind::Menu => (Role::Menu, true),
        Kind::ToolBar => (Role::Toolbar, true),
        Kind::TabList => (Role::TabList, true),
        Kind::List => (Role::ListBox, true),
        Kind::Dialog => (Role::Dialog, true),
        Kind::Alert => (Role::Alert, true),
        Kind::Document => (Role::Document, true),
        Kind::Canvas => (Role::Canvas, true),
        _ => return None,
    })
}

/// Gives a field the child by which its text and caret are read.
fn text_run(id: WindowId, label: &Label, field: &mut Node) -> (NodeId, Node) {
    // No window has an even version.
    let (node, mut run) = (NodeId(node_of(id).0 ^ 1 << 32), Node::new(Role::TextRun));
    run.set_value(label.text.as_str());
    run.set_character_lengths(
        label.text.chars().map(|character| character.len_utf8() as u8).collect::<Vec<_>>(),
    );
    field.set_children([node]);
    if let Some(ends) = label.caret.as_ref().map(Caret::ends) {
        let [anchor, focus] = ends.map(|byte| TextPosition {
            node,
            character_index: label.text.char_indices().take_while(|(at, _)| *at < byte).count(),
        });
        field.set_text_selection(TextSelection { anchor, focus });
    }
    (node, run)
}

impl State {
    pub(super) fn accessible_tree(&self) -> TreeUpdate {
        let (root, mut nodes, mut top) = (self.tree.root(), Vec::new(), Node::new(Role::Window));
        top.set_label("Quire");
        top.set_children(self.add_nodes(root, &mut nodes));
        nodes.push((node_of(root), top));
        let around_target =
            self.tree.target().into_iter().flat_map(|target| self.tree.lineage(target));
        let focus = around_target
            .map(|(id, _)| node_of(id))
            .find(|id| nodes.iter().any(|(known, _)| known == id));
        let tree =
            TreeInfo { toolkit_name: Some("Quire".to_owned()), ..TreeInfo::new(node_of(root)) };
        TreeUpdate {
            nodes,
            tree: Some(tree),
            tree_id: TreeId::ROOT,
            focus: focus.unwrap_or(node_of(root)),
        }
    }

    /// The text of a field or a combo box, or the number of a slider or a progress bar.
    pub fn value_of(&self, id: WindowId) -> Option<String> {
        let names = self.windows.names(id)?;
        match names.kind? {
            Kind::TextField | Kind::PasswordField => Some(self.tree.get(id)?.label()?.text.clone()),
            Kind::ComboBox => Some(self.words_in(id)),
            _ => names.range.map(|[.., value]| value.to_string()),
        }
    }

    /// Returns the nodes that stand for a window in its parent.
    fn add_nodes(&self, id: WindowId, nodes: &mut Vec<(NodeId, Node)>) -> Vec<NodeId> {
        let Some(window) = self.tree.get(id).filter(|window| window.rules().visible) else {
            return Vec::new();
        };
        let names = self.windows.names(id);
        let condition = names.and_then(|names| names.condition).unwrap_or(Condition::empty());
        let role = names.and_then(|names| role_of(names.kind?, condition));
        let inside = window.children().iter().filter(|_| role.is_none_or(|(_, is_open)| is_open));
        let children: Vec<_> = inside.flat_map(|child| self.add_nodes(*child, nodes)).collect();
        let mut node =
            match (names.zip(role), window.label().filter(|label| !label.text.is_empty())) {
                (Some((names, (role, is_open))), _) => {
                    self.control_node(id, names, role, is_open, condition)
                }
                (None, Some(label)) => {
                    let mut node = Node::new(Role::Label);
                    node.set_value(label.text.as_str());
                    node
                }
                (None, None) => return children,
            };
        let (bounds, mode) = (self.tree.screen_bounds(id), self.screen.mode());
        let [from, to] =
            [bounds, bounds.moved(bounds.size)].map(|corner| mode.to_output(corner.origin()));
        node.set_bounds(Rect::new(from.0, to.1, to.0, from.1));
        node.set_children(children);
        if let Some(label) =
            window.label().filter(|_| matches!(node.role(), Role::TextInput | Role::PasswordInput))
        {
            nodes.push(text_run(id, label, &mut node));
        }
        nodes.push((node_of(id), node));
        vec![node_of(id)]
    }

    fn control_node(
        &self,
        id: WindowId,
        names: &Names,
        role: Role,
        is_open: bool,
        condition: Condition,
    ) -> Node {
        let (mut node, value) = (Node::new(role), self.value_of(id));
        let is_named_by_contents =
            names.label.is_empty() && value.is_none() && (!is_open || role == Role::Alert);
        node.set_label(if is_named_by_contents { self.words_in(id) } else { names.label.clone() });
        if !names.description.is_empty() {
            node.set_description(names.description.as_str());
        }
        if let Some([min, max, value]) = names.range.map(|range| range.map(f64::from)) {
            node.set_min_numeric_value(min);
            node.set_max_numeric_value(max);
            node.set_numeric_value(value);
        } else if let Some(value) = value {
            node.set_value(value);
        }
        if condition.contains(Condition::Checkable) {
            node.set_toggled(condition.contains(Condition::Checked).into());
        }
        if matches!(role, Role::Tab | Role::ListBoxOption) {
            node.set_selected(condition.contains(Condition::Selected));
        }
        if condition.contains(Condition::Invalid) {
            node.set_invalid(Invalid::True);
        }
        if condition.contains(Condition::HasMenu) {
            node.set_has_popup(HasPopup::Menu);
        }
        if role == Role::Alert {
            node.set_live(Live::Assertive);
        }
        let input = self.tree.get(id).map(|window| window.input()).unwrap_or_default();
        if condition.contains(Condition::Unavailable) || !self.tree.is_reachable(id) {
            node.set_disabled();
        } else {
            let actions = [
                (Action::Focus, input.contains(InputFlags::FOCUSABLE)),
                (
                    Action::Click,
                    input.contains(InputFlags::PEN) && !is_open && names.range.is_none(),
                ),
                (Action::SetValue, role == Role::Slider),
            ];
            actions
                .into_iter()
                .filter(|(_, has)| *has)
                .for_each(|(action, _)| node.add_action(action));
        }
        node
    }

    fn words_in(&self, id: WindowId) -> String {
        let Some(window) = self.tree.get(id).filter(|window| window.rules().visible) else {
            return String::new();
        };
        let own = window.label().map(|label| label.text.clone());
        let all =
            own.into_iter().chain(window.children().iter().map(|child| self.words_in(*child)));
        all.filter(|words| !words.is_empty()).collect::<Vec<_>>().join(" ")
    }
}
