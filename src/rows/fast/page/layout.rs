//! Where a row stands: on its page.

/// Where the columns of a row start in the text. The brackets of a belong to its neighbours:
///
/// ```text
/// 12345678,46,false,"[3,3,3]","[2,3,2]","[2,2,2,6]","[7,1,7,6]","[6,0,6,2]"⏎
/// ^       ^        ^         ^         ^              ^      ^
/// index   values   l         m         g              a      h
/// ```
///
/// Over the base ring m is empty, g is only `,"[` and h only `]"⏎`.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub index: usize,
    pub values: usize,
    pub l: usize,
    pub m: usize,
    pub g: usize,
    pub a: usize,
    pub h: usize,
    pub end: usize,
}
