//! Streams of Arrow batches. One thread makes the text, the pool parses it, and a short queue keeps the order.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::ThreadId;
use std::time::{Duration, Instant};

use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{RecordBatch, RecordBatchReader};
use arrow_schema::ffi::FFI_ArrowSchema;
use arrow_schema::{ArrowError, SchemaRef};
use constacyclic::{Catalogue, Error, Family, Job, Progress};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::{TICK, batch, interruptibly};

/// A batch has this much text, or what has come in this time.
const BATCH_BYTES: usize = 1 << 20;
const BATCH_TIME: Duration = Duration::from_millis(200);

type Batch = Result<RecordBatch, ArrowError>;
type Writer = dyn Fn(&mut Sink, &Progress) -> anyhow::Result<()> + Send + Sync;

/// Rows that can be streamed any number of times.
#[pyclass(frozen)]
pub struct Source {
    schema: SchemaRef,
    write: Arc<Writer>,
}

impl Source {
    pub fn of_job(family: &Family, job: Job) -> Result<Self, Error> {
        let schema = batch::schema(family, &job.column_types()?);
        Ok(Self { schema, write: Arc::new(move |sink, progress| Ok(job.list(sink, progress)?)) })
    }
}

#[pyfunction]
pub fn read(py: Python<'_>, folder: PathBuf, allow_incomplete: bool) -> PyResult<Source> {
    interruptibly(py, move |_| {
        let Catalogue { family, columns, shards, shards_missing, .. } = Catalogue::open(&folder)?;
        if shards_missing > 0 && !allow_incomplete {
            return Err(Error::Input(format!(
                "{} is incomplete, with shards missing: {shards_missing}; finish its run, or pass allow_incomplete=True",
                folder.display()
            )));
        }
        let write = move |sink: &mut Sink, _: &Progress| {
            shards.iter().try_for_each(|(path, rows)| {
                let advice = "is truncated or corrupt, and `constacyclic verify` says how to repair it";
                anyhow::Context::with_context(copy_shard(path, *rows, sink), || format!("{} {advice}", path.display()))
            })
        };
        Ok(Source { schema: batch::schema(&family, &columns), write: Arc::new(write) })
    })
}

fn copy_shard(path: &Path, rows: Option<u64>, sink: &mut Sink) -> anyhow::Result<()> {
    let (mut shard, mut lines) = (BufReader::with_capacity(1 << 17, zstd::Decoder::new(File::open(path)?)?), 0);
    sink.is_in_header = true;
    while let bytes @ [_, ..] = shard.fill_buf()? {
        let len = bytes.len();
        lines += bytes
            .chunks(255)
            .map(|piece| u64::from(piece.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>()))
            .sum::<u64>();
        sink.write_all(bytes)?;
        shard.consume(len);
    }
    // A shard that ends between two frames is still valid zstd.
    let is_whole =
        lines > 1 && rows.is_none_or(|rows| lines == 1 + rows) && sink.text.last().is_none_or(|&byte| byte == b'\n');
    anyhow::ensure!(is_whole, "it has {lines} lines");
    Ok(())
}

#[pymethods]
impl Source {
    fn names(&self) -> Vec<String> {
        self.schema.fields().iter().map(|field| field.name().clone()).collect()
    }

    fn schema<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyCapsule>> {
        let schema =
            FFI_ArrowSchema::try_from(&*self.schema).map_err(|error| PyValueError::new_err(error.to_string()))?;
        PyCapsule::new_with_value(py, schema, c"arrow_schema")
    }

    fn stream<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyCapsule>> {
        let (queue, batches) = bounded(2 * rayon::current_num_threads());
        let sink =
            Sink { schema: self.schema.clone(), text: Vec::new(), is_in_header: true, since: Instant::now(), queue };
        let (schema, start, opener) =
            (self.schema.clone(), Some((sink, self.write.clone())), std::thread::current().id());
        let reader = Reader { schema, start, batches, progress: Arc::default(), opener };
        PyCapsule::new_with_value(py, FFI_ArrowArrayStream::new(Box::new(reader)), c"arrow_array_stream")
    }
}

struct Sink {
    schema: SchemaRef,
    text: Vec<u8>,
    is_in_header: bool,
    since: Instant,
    queue: Sender<Receiver<Batch>>,
}

impl Sink {
    fn send(&self, make: impl FnOnce() -> Batch + Send + 'static) -> io::Result<()> {
        let (send, batch) = bounded(1);
        self.queue.send(batch).map_err(|_| io::ErrorKind::BrokenPipe)?;
        rayon::spawn(move || drop(send.send(make())));
        Ok(())
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_in_header {
            let end = bytes.iter().position(|&byte| byte == b'\n');
            self.is_in_header = end.is_none();
            return Ok(end.map_or(bytes.len(), |end| end + 1));
        }
        self.text.extend_from_slice(bytes);
        if self.text.len() >= BATCH_BYTES || self.since.elapsed() > BATCH_TIME {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let Some(last) = self.text.iter().rposition(|&byte| byte == b'\n') else { return Ok(()) };
        let rest = self.text.split_off(last + 1);
        let (schema, text) = (self.schema.clone(), std::mem::replace(&mut self.text, rest));
        self.since = Instant::now();
        self.send(move || batch::parse(schema, &text))
    }
}

struct Reader {
    schema: SchemaRef,
    /// Work starts with the first batch, since some readers open a stream only for its schema.
    start: Option<(Sink, Arc<Writer>)>,
    batches: Receiver<Receiver<Batch>>,
    progress: Arc<Progress>,
    opener: ThreadId,
}

impl Reader {
    /// `None` at the end. Only the thread that opened the stream takes the interpreter's lock, to look for
    /// Ctrl-C: another might wait for it for ever.
    fn wait_for<T: Send>(&self, channel: &Receiver<T>) -> Result<Option<T>, ArrowError> {
        if std::thread::current().id() != self.opener {
            return Ok(channel.recv().ok());
        }
        Python::attach(|py| {
            loop {
                if py.check_signals().is_err() {
                    // An Arrow error cannot carry the exception, so it is raised again once the reader returns.
                    let _ = py.import("_thread").and_then(|module| module.call_method0("interrupt_main"));
                    return Err(ArrowError::ExternalError(Error::Interrupted.into()));
                }
                match py.detach(|| channel.recv_timeout(TICK)) {
                    Err(RecvTimeoutError::Timeout) => {}
                    item => return Ok(item.ok()),
                }
            }
        })
    }
}

impl Iterator for Reader {
    type Item = Batch;

    fn next(&mut self) -> Option<Batch> {
        if let Some((mut sink, write)) = self.start.take() {
            let progress = self.progress.clone();
            std::thread::spawn(move || {
                // After a panic too, the reader must not take the rows so far for all.
                let work =
                    std::panic::AssertUnwindSafe(|| write(&mut sink, &progress).and_then(|()| Ok(sink.flush()?)));
                if let Err(error) =
                    std::panic::catch_unwind(work).unwrap_or_else(|_| Err(anyhow::anyhow!("the stream failed")))
                {
                    let _ = sink.send(move || {
                        Err(ArrowError::IoError(format!("{error:#}"), io::ErrorKind::InvalidData.into()))
                    });
                }
            });
        }
        let batch =
            self.wait_for(&self.batches).and_then(|batch| batch.map_or(Ok(None), |batch| self.wait_for(&batch)));
        batch.unwrap_or_else(|error| Some(Err(error)))
    }
}

impl RecordBatchReader for Reader {
    fn schema(&self) -> SchemaRef {
        self.schema.clone()
    }
}

impl Drop for Reader {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
