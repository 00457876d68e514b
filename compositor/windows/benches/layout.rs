//! Layout of 10,000 windows, against taffy on a tree of the same shape.

use std::error::Error;
use std::sync::Arc;
use std::time::{Duration, Instant};

use quire_imagepoint::text::Fonts;
use quire_windows::{Axis, Layout, Owner, PerAxis, Place, SystemFont, Tree, WindowId};
use taffy::prelude::{FlexDirection, NodeId, Size, Style, TaffyMaxContent, TaffyTree, length};

const WINDOWS: usize = 10_000;
const RUNS: usize = 41;

/// Every window has up to ten children; rows and columns alternate with depth.
fn parent(index: usize) -> Option<usize> {
    Some(index.checked_sub(1)? / 10)
}

fn is_row(index: usize) -> bool {
    std::iter::successors(parent(index), |index| parent(*index)).count() % 2 == 1
}

/// The least size of a leaf.
fn size(index: usize) -> Option<(u8, u8)> {
    (index * 10 + 1 >= WINDOWS).then_some((20 + (index % 7) as u8, 18 + (index % 3) as u8))
}

fn ours() -> Result<(Tree, Vec<WindowId>), Box<dyn Error>> {
    let (mut tree, mut ids) = (Tree::new(SystemFont::new(Arc::new(Fonts::system()?))), Vec::new());
    let desk = tree.create(Owner(1));
    tree.edit_rules(desk, |rules| rules.layout = Layout::Free);
    tree.insert(desk, tree.root(), Place::Front)?;
    for index in 0..WINDOWS {
        ids.push(tree.create(Owner(1)));
        tree.edit_rules(ids[index], |rules| match size(index) {
            Some((width, height)) => rules.min = PerAxis::new(width.into(), height.into()),
            None => {
                rules.layout =
                    Layout::Line { axis: if is_row(index) { Axis::X } else { Axis::Y }, gap: 2 }
            }
        });
        tree.insert(ids[index], parent(index).map_or(desk, |parent| ids[parent]), Place::Front)?;
    }
    Ok((tree, ids))
}

fn theirs() -> Result<(TaffyTree, Vec<NodeId>), Box<dyn Error>> {
    let (mut tree, mut ids) = (TaffyTree::new(), Vec::new());
    for index in 0..WINDOWS {
        let flex_direction = if is_row(index) { FlexDirection::Row } else { FlexDirection::Column };
        ids.push(tree.new_leaf(match size(index) {
            Some((width, height)) => Style {
                min_size: Size {
                    width: length(f32::from(width)),
                    height: length(f32::from(height)),
                },
                ..Style::default()
            },
            None => Style { flex_direction, gap: length(2.0), ..Style::default() },
        })?);
        if let Some(parent) = parent(index) {
            tree.add_child(ids[parent], ids[index])?;
        }
    }
    Ok((tree, ids))
}

fn time(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

fn median(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1000.0
}

fn main() -> Result<(), Box<dyn Error>> {
    let ((mut tree, ids), (mut taffy, nodes)) = (ours()?, theirs()?);
    let (mut full, mut flex, mut label) = (Vec::new(), Vec::new(), Vec::new());
    for run in 0..RUNS {
        full.push(time(|| {
            tree.resize(1280 + run as i64, 800);
            tree.lay_out();
        }));
        nodes.iter().try_for_each(|node| taffy.mark_dirty(*node))?;
        flex.push(time(|| taffy.compute_layout(nodes[0], Size::MAX_CONTENT).unwrap_or_default()));
    }
    for (id, node) in ids.iter().zip(&nodes) {
        let (ours, theirs) = (tree.screen_bounds(*id).size, taffy.layout(*node)?.size);
        assert_eq!(
            (ours.x as f32, ours.y as f32),
            (theirs.width, theirs.height),
            "the two solve different problems"
        );
    }
    for run in 0..RUNS {
        label.push(time(|| {
            tree.edit_label(ids[5555], |label| {
                label.text = ["Undo", "Undo typing"][run % 2].to_owned()
            });
            tree.lay_out();
        }));
    }
    let [full, flex, label] = [full, flex, label].map(median);
    println!("a full episode: {full:.2} ms, {:.2} of taffy's {flex:.2} ms", full / flex);
    println!("one label:      {label:.3} ms, 1/{:.0} of a full episode", full / label);
    Ok(())
}
