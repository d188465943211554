//! A byte buffer that lends out room past its end, so that kernels can write whole registers and
//! then say how much of that counts.

/// Bytes of which the first `len` count, and the rest are room.
#[derive(Default)]
pub struct Buffer {
    bytes: Vec<u8>,
    /// How many bytes count.
    pub len: usize,
}

impl Buffer {
    #[inline]
    pub fn as_slice(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// All bytes from the start, with at least `extra` after `len`.
    #[inline]
    pub fn with_room(&mut self, extra: usize) -> &mut [u8] {
        if self.bytes.len() < self.len + extra {
            self.grow(extra);
        }
        &mut self.bytes
    }

    /// At least `extra` bytes, starting at `len`.
    #[inline]
    pub fn room(&mut self, extra: usize) -> &mut [u8] {
        let len = self.len;
        &mut self.with_room(extra)[len..]
    }

    #[cold]
    fn grow(&mut self, extra: usize) {
        self.bytes.resize(self.len + extra + (1 << 16), 0);
    }

    #[inline]
    pub fn push(&mut self, bytes: &[u8]) {
        self.room(bytes.len())[..bytes.len()].copy_from_slice(bytes);
        self.len += bytes.len();
    }
}

impl std::io::Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.push(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
