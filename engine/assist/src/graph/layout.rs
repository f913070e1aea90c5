//! A layered drawing after Sugiyama: conditions on the left, conclusions on the right.

use rulesmith_protocol::assisting::Edge;

pub(super) const NODE_HEIGHT: i32 = 40;
const COLUMN_GAP: i32 = 76;
const MARGIN: i32 = 12;
const SWEEPS: usize = 12;

pub(super) type Point = (i32, i32);

pub(super) struct Layout {
    pub size: Point,
    /// The middle of each node.
    pub centres: Vec<Point>,
    /// Each edge from its start to its end, in steps that are curved and level by turns. A loop has no points.
    pub routes: Vec<Vec<Point>>,
}

/// A node, or the place where an edge crosses a column.
#[derive(Default)]
struct Stop {
    column: usize,
    y: i32,
    height: i32,
    /// The stops that it is joined to, on its left and on its right.
    sides: [Vec<usize>; 2],
}

/// An order of the nodes in which as few edges as greed can manage lead backwards.
fn ranks(count: usize, edges: &[Edge]) -> Vec<usize> {
    let mut rank = vec![usize::MAX; count];
    for next in 0..count {
        let mut waits = vec![(0, 0); count];
        for edge in edges.iter().filter(|it| it.from != it.to && rank[it.from] == usize::MAX) {
            let (firm, all) = &mut waits[edge.to];
            (*firm, *all) = (*firm + usize::from(!edge.in_cycle), *all + 1);
        }
        let first = (0..count).filter(|&it| rank[it] == usize::MAX).min_by_key(|&it| waits[it]);
        rank[first.unwrap_or_default()] = next;
    }
    rank
}

/// Each node as far left as its edges allow, and then each source as far right.
fn columns(rank: &[usize], forward: &[(usize, usize)]) -> Vec<usize> {
    let mut edges = Vec::from_iter(forward.iter().copied().filter(|it| it.0 != it.1));
    edges.sort_by_key(|it| rank[it.0]);
    let mut column = vec![0; rank.len()];
    edges.iter().for_each(|&(from, to)| column[to] = column[to].max(column[from] + 1));
    for same in edges.chunk_by(|a, b| a.0 == b.0) {
        if column[same[0].0] == 0 {
            column[same[0].0] = same.iter().map(|it| column[it.1] - 1).min().unwrap_or(0);
        }
    }
    column
}

/// Sorts a column by where its stops' neighbours are, and puts each as near to them as the others allow.
fn settle(column: &mut [usize], stops: &mut [Stop], side: usize) {
    let wish = |&it: &usize| match &stops[it].sides[side][..] {
        [] => stops[it].y,
        others => others.iter().map(|&other| stops[other].y).sum::<i32>() / others.len() as i32,
    };
    column.sort_by_key(wish);
    // Stops that would overlap form a block, which sits at the mean of their wishes.
    let (mut blocks, mut offsets, mut top) = (Vec::<(i32, i32)>::new(), Vec::new(), 0);
    for stop in column.iter() {
        offsets.push(top + stops[*stop].height / 2);
        let mut block = (wish(stop) - top - stops[*stop].height / 2, 1);
        while let Some(last) = blocks.pop_if(|last| last.0 / last.1 > block.0 / block.1) {
            block = (block.0 + last.0, block.1 + last.1);
        }
        blocks.push(block);
        top += stops[*stop].height;
    }
    let shifts = blocks.iter().flat_map(|&(sum, count)| std::iter::repeat_n(sum / count, count as usize));
    column.iter().zip(offsets).zip(shifts).for_each(|((&it, offset), shift)| stops[it].y = offset + shift);
}

pub(super) fn layout(widths: &[i32], edges: &[Edge]) -> Layout {
    let rank = ranks(widths.len(), edges);
    let forward = |it: &Edge| if rank[it.from] <= rank[it.to] { (it.from, it.to) } else { (it.to, it.from) };
    let forward = Vec::from_iter(edges.iter().map(forward));
    let stop = |column, height| Stop { column, height, ..Stop::default() };
    let mut stops = Vec::from_iter(columns(&rank, &forward).into_iter().map(|it| stop(it, NODE_HEIGHT + 14)));
    let mut chains = Vec::new();
    for &(from, to) in &forward {
        let mut chain = vec![from];
        if from == to {
            stops[from].height = NODE_HEIGHT + 64;
        } else {
            for column in stops[from].column + 1..stops[to].column {
                chain.push(stops.len());
                stops.push(stop(column, 10));
            }
            chain.push(to);
        }
        for pair in chain.windows(2) {
            stops[pair[0]].sides[1].push(pair[1]);
            stops[pair[1]].sides[0].push(pair[0]);
        }
        chains.push(chain);
    }

    let mut members = vec![Vec::new(); stops.iter().map(|it| it.column + 1).max().unwrap_or(0)];
    stops.iter().enumerate().for_each(|(number, it)| members[it.column].push(number));
    for _ in 0..SWEEPS {
        members.iter_mut().rev().for_each(|column| settle(column, &mut stops, 1));
        members.iter_mut().for_each(|column| settle(column, &mut stops, 0));
    }
    let top = stops.iter().map(|it| it.y - it.height / 2).min().unwrap_or(0) - MARGIN;
    stops.iter_mut().for_each(|it| it.y -= top);

    // The middle of each column, and half its width.
    let (mut spans, mut right) = (Vec::new(), MARGIN - COLUMN_GAP);
    for column in &members {
        let half = column.iter().filter_map(|&it| widths.get(it)).max().unwrap_or(&0) / 2;
        spans.push((right + COLUMN_GAP + half, half));
        right += COLUMN_GAP + 2 * half;
    }
    // The edges at one side of a node share its height, in the order of their other ends.
    let port = |number: usize, node: usize, side: usize| {
        let other = |chain: &Vec<usize>| match &chain[..] {
            [first, next, ..] if side == 1 && *first == node => Some(stops[*next].y),
            [.., before, last] if side == 0 && *last == node => Some(stops[*before].y),
            _ => None,
        };
        let mut all =
            Vec::from_iter(chains.iter().enumerate().filter_map(|(it, chain)| Some((other(chain)?, it))));
        all.sort_unstable();
        let (place, count) = (all.iter().position(|it| it.1 == number).unwrap_or(0) as i32, all.len() as i32);
        let (centre, half) = spans[stops[node].column];
        let y = stops[node].y + (NODE_HEIGHT - 6) * (2 * place + 1 - count) / (2 * count);
        [half, widths[node] / 2].map(|reach| (centre + reach * (2 * side as i32 - 1), y))
    };
    let route = |(number, chain): (usize, &Vec<usize>)| {
        let [first, crossings @ .., last] = &chain[..] else { return Vec::new() };
        let crossing = |&it: &usize| {
            let (centre, half) = spans[stops[it].column];
            [(centre - half, stops[it].y), (centre + half, stops[it].y)]
        };
        let start = port(number, *first, 1).into_iter().rev();
        let mut points =
            Vec::from_iter(start.chain(crossings.iter().flat_map(crossing)).chain(port(number, *last, 0)));
        if edges[number].from != *first {
            points.reverse();
        }
        points
    };
    Layout {
        size: (right + MARGIN, stops.iter().map(|it| it.y + it.height / 2).max().unwrap_or(0) + MARGIN),
        centres: stops[..widths.len()].iter().map(|it| (spans[it.column].0, it.y)).collect(),
        routes: chains.iter().enumerate().map(route).collect(),
    }
}
