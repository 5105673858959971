// Encodes a trace's batches on a second thread, in order, while later ones are gathered.
//
// Gain in wall time: 1.8 times on the DOUBLER with every net traced.
#pragma once

#include "waveforms/write/trace_encoder.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace wirewrap::waveforms {

class EncodingThread {
public:
    EncodingThread(TraceEncoder& encoder, std::size_t signals)
        : encoder_(encoder), signals_(signals) {}

    /// Takes a batch and leaves an empty one. These two throw whatever the encoder has thrown.
    void hand_over(TraceBatch& batch);
    /// Returns once all are encoded.
    void wait();

private:
    /// A file is packed a block at a time, so some batches take much longer than others.
    /// Gain in wall time over one: 1.25 times on the DOUBLER with every net traced.
    static constexpr std::size_t most_waiting = 8;

    void wait_for_at_most(std::size_t batches, std::unique_lock<std::mutex>& lock);
    void work(const std::stop_token& stop);

    TraceEncoder& encoder_;
    std::size_t signals_;
    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::deque<TraceBatch> waiting_; ///< the first is being encoded
    std::vector<TraceBatch> spare_;
    std::exception_ptr failure_;
    std::jthread thread_; ///< last, so that it ends before the rest is destroyed
};

} // namespace wirewrap::waveforms
