//! Many short lists in one allocation.

use std::ops::Index;

/// Lists laid end to end, numbered from 0.
#[derive(Clone, Debug)]
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    /// Sorts items into `count` lists, keeping their order. It reads `pairs` twice.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 2];
        pairs.clone().for_each(|(list, _)| starts[list + 2] += 1);
        for list in 2..starts.len() {
            starts[list] += starts[list - 1];
        }
        let total = starts.pop().unwrap_or_default() as usize;
        let mut items = pairs.clone().next().map_or(Vec::new(), |(_, first)| vec![first; total]);
        pairs.for_each(|(list, item)| {
            items[starts[list + 1] as usize] = item;
            starts[list + 1] += 1;
        });
        Self { starts, items }
    }
}

impl<T> Lists<T> {
    /// Adds a list, and gives its number.
    #[inline]
    pub fn push(&mut self, items: impl IntoIterator<Item = T>) -> usize {
        self.items.extend(items);
        self.starts.push(self.items.len() as u32);
        self.starts.len() - 2
    }

    /// Keeps the first `count` lists.
    #[inline]
    pub fn truncate(&mut self, count: usize) {
        self.starts.truncate(count + 1);
        self.items.truncate(self.starts[self.starts.len() - 1] as usize);
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The items of all lists.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        let ends = &self.starts[list..list + 2];
        &self.items[ends[0] as usize..ends[1] as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grouping_keeps_the_order_within_each_list() {
        let lists = Lists::grouped(4, [(2, 'a'), (0, 'b'), (2, 'c'), (3, 'd')].into_iter());
        assert_eq!(lists.iter().collect::<Vec<_>>(), [&['b'][..], &[], &['a', 'c'], &['d']]);
    }
}
