#include "waveforms/write/encoding_thread.hpp"

#include <functional>
#include <utility>

namespace wirewrap::waveforms {

void EncodingThread::hand_over(TraceBatch& batch) {
    // Most traces never fill a batch.
    if (!thread_.joinable()) thread_ = std::jthread(std::bind_front(&EncodingThread::work, this));
    std::unique_lock lock(mutex_);
    wait_for_at_most(most_waiting - 1, lock);
    if (spare_.empty()) spare_.emplace_back(signals_);
    waiting_.push_back(std::exchange(batch, std::move(spare_.back())));
    spare_.pop_back();
    changed_.notify_all();
}

void EncodingThread::wait() {
    std::unique_lock lock(mutex_);
    wait_for_at_most(0, lock);
}

void EncodingThread::wait_for_at_most(std::size_t batches, std::unique_lock<std::mutex>& lock) {
    changed_.wait(lock, [&] { return failure_ || waiting_.size() <= batches; });
    if (failure_) std::rethrow_exception(failure_);
}

void EncodingThread::work(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (!failure_ && changed_.wait(lock, stop, [&] { return !waiting_.empty(); })) {
        TraceBatch& batch = waiting_.front();
        std::exception_ptr failure;
        lock.unlock();
        try {
            encoder_.encode(batch);
        } catch (...) {
            failure = std::current_exception();
        }
        batch.clear();
        lock.lock();
        failure_ = failure;
        spare_.push_back(std::move(batch));
        waiting_.pop_front();
        changed_.notify_all();
    }
}

} // namespace wirewrap::waveforms
