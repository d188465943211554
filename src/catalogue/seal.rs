//! The *seal*: the last bytes of a shard, in which it says what it is.
//!
//! It is a skippable zstd frame, so other readers pass over it. docs/format.md specifies its bytes.

use xxhash_rust::xxh64::xxh64;

use super::shards::RowCount;

/// One of the sixteen magic numbers that zstd keeps for skippable frames.
const MAGIC: u32 = 0x184D_2A5C;
/// A skippable frame starts with its magic number, and the number of bytes after these eight.
const HEADER_BYTES: usize = 8;
const CHECKSUM_BYTES: usize = 8;
pub const SEAL_BYTES: usize = 88;

/// The SHA-256 of a job and its cuts. It differs between any two catalogues whose shards may differ.
pub type JobDigest = [u8; 32];

/// What a shard says of itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seal {
    pub job: JobDigest,
    pub shard: u64,
    pub rows: RowCount,
    /// The number of bytes before the seal.
    pub body_bytes: u64,
    /// The XXH64 of those bytes.
    pub body_checksum: u64,
}

impl Seal {
    /// The frame. It ends with a checksum of its own, so that damage cannot pass for another job.
    pub fn to_bytes(self) -> Vec<u8> {
        let mut bytes = header();
        bytes.extend(self.job);
        for number in [self.shard, self.rows.all, self.rows.self_dual, self.body_bytes, self.body_checksum] {
            bytes.extend(number.to_le_bytes());
        }
        bytes.extend(xxh64(&bytes, 0).to_le_bytes());
        bytes
    }

    /// Whether these bytes start as a seal does. The rest may be damaged.
    pub fn has_header(bytes: &[u8; SEAL_BYTES]) -> bool {
        bytes.starts_with(&header())
    }

    /// `None` unless the bytes are a sound seal.
    pub fn from_bytes(bytes: &[u8; SEAL_BYTES]) -> Option<Self> {
        let (&job, numbers) = bytes[HEADER_BYTES..SEAL_BYTES - CHECKSUM_BYTES].split_first_chunk()?;
        let number = |place: usize| u64::from_le_bytes(numbers.as_chunks().0[place]);
        let rows = RowCount { all: number(1), self_dual: number(2) };
        let seal = Self { job, shard: number(0), rows, body_bytes: number(3), body_checksum: number(4) };
        if seal.to_bytes() == bytes { Some(seal) } else { None }
    }
}

fn header() -> Vec<u8> {
    [MAGIC.to_le_bytes(), ((SEAL_BYTES - HEADER_BYTES) as u32).to_le_bytes()].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seal_is_read_back_unless_any_bit_has_changed() {
        let rows = RowCount { all: 500, self_dual: 39 };
        let seal = Seal { job: [7; 32], shard: 3, rows, body_bytes: 4321, body_checksum: u64::MAX - 5 };
        let bytes: [u8; SEAL_BYTES] = seal.to_bytes().try_into().unwrap();
        assert_eq!(Seal::from_bytes(&bytes), Some(seal));
        assert_eq!(zstd::decode_all(&bytes[..]).unwrap(), b"");
        for bit in 0..8 * SEAL_BYTES {
            let mut changed = bytes;
            changed[bit / 8] ^= 1 << (bit % 8);
            assert_eq!(Seal::from_bytes(&changed), None);
        }
    }
}
