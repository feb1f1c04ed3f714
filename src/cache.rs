//! Lets a backend keep data for an image or an effect for exactly as long as both live.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// Locks a mutex. What ours guard stays usable after another thread's panic.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The key to every cache's data for one object. Dropping it frees that data at once.
#[derive(Debug)]
pub(crate) struct Identity {
    id: u64,
    caches: Mutex<Vec<Weak<dyn Forget>>>,
}

impl Identity {
    pub fn id(&self) -> u64 {
        self.id
    }
}

impl Default for Identity {
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self { id: NEXT.fetch_add(1, Ordering::Relaxed), caches: Mutex::default() }
    }
}

impl Drop for Identity {
    fn drop(&mut self) {
        for cache in lock(&self.caches).iter().filter_map(Weak::upgrade) {
            cache.forget(self.id);
        }
    }
}

trait Forget: Send + Sync {
    fn forget(&self, id: u64);
}

impl<T: Send> Forget for Mutex<HashMap<u64, T>> {
    fn forget(&self, id: u64) {
        // Dropped after the lock is released, since the value may own other identities.
        let _value = lock(self).remove(&id);
    }
}

/// A backend's data, by [`Identity`].
pub(crate) struct Cache<T>(Arc<Mutex<HashMap<u64, T>>>);

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<T: Default + Send + 'static> Cache<T> {
    /// Runs `work` on the entry for `owner`, which starts as the default.
    pub fn with<R>(&mut self, owner: &Identity, work: impl FnOnce(&mut T) -> R) -> R {
        let entry = lock(&self.0).remove(&owner.id);
        let mut entry = entry.unwrap_or_else(|| {
            let mut caches = lock(&owner.caches);
            caches.retain(|cache| cache.strong_count() > 0);
            caches.push(Arc::downgrade(&self.0) as Weak<dyn Forget>);
            T::default()
        });
        let result = work(&mut entry);
        lock(&self.0).insert(owner.id, entry);
        result
    }
}
