//! How much memory an adapter has. wgpu does not say, but one that shares the host's has no more than the host.

use super::Gpu;

impl Gpu {
    /// All the memory that a software or integrated adapter could use, where the system tells.
    pub(crate) fn shared_memory_bytes(&self) -> Option<u64> {
        if !matches!(self.info().device_type, wgpu::DeviceType::Cpu | wgpu::DeviceType::IntegratedGpu) {
            return None;
        }
        let number_after = |path: &str, label: &str| -> Option<u64> {
            std::fs::read_to_string(path).ok()?.split_once(label)?.1.split_whitespace().next()?.parse().ok()
        };
        let installed = number_after("/proc/meminfo", "MemTotal:").map(|kibibytes| kibibytes * 1024);
        // A container may allow less.
        installed.into_iter().chain(number_after("/sys/fs/cgroup/memory.max", "")).min()
    }
}
