// A queue of events by time, with constant cost however many are waiting.
#pragma once

#include "sim/model/event.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace wirewrap::sim {

/// A ring of buckets, each a sorted list. An event more than a turn ahead sits in its bucket and is
/// passed over until its turn comes. The wheel owns no event and never allocates. Until it is
/// resized, one bucket covers all time.
class TimingWheel {
public:
    static constexpr int one_bucket = 62;
    static constexpr std::size_t buckets = 512;

    TimingWheel() {
        clear();
        start(Time::zero(), Time::zero());
    }
    TimingWheel(const TimingWheel&) = delete;
    TimingWheel& operator=(const TimingWheel&) = delete;

    void clear() { std::ranges::fill(heads_, present_ = &end_); }
    /// Makes each bucket cover 2 to this power picoseconds. Call start() afterwards.
    void resize(int bucket_bits) {
        if (std::exchange(bucket_bits_, bucket_bits) == bucket_bits) return;
        std::vector<Event*> lists = heads_;
        lists[present_index_] = present_;
        heads_.resize(bucket_bits == one_bucket ? 1 : buckets);
        last_index_ = heads_.size() - 1;
        present_index_ = 0;
        clear();
        start(Time::zero(), Time::zero());
        for (Event* event : lists) {
            while (event != &end_) insert(*std::exchange(event, event->next));
        }
    }

    void insert(Event& event) {
        const Time time = event.time;
        Event** link = &present_;
        if (time >= next_bucket_) [[unlikely]]
            link = bucket_of(time);
        while ((*link)->time < time) link = &(*link)->next;
        event.next = *link;
        *link = &event;
    }

    void remove(Event& event) {
        Event** link = bucket_of(event.time);
        while (*link != &event) link = &(*link)->next;
        *link = event.next;
    }

    std::size_t size() const {
        std::size_t count = 0;
        for (const Event* event = present_; event != &end_; event = event->next) ++count;
        for (const Event* event : heads_) {
            for (; event != &end_; event = event->next) ++count;
        }
        return count;
    }

    /// The time of the first event, or `never`.
    Time next_time() const {
        Time first = present_->time;
        for (const Event* head : heads_) first = std::min(first, head->time);
        return first;
    }

    /// Makes first() return the events from `now` up to `limit`. There must be none before `now`.
    void start(Time now, Time limit) {
        limit_ = limit;
        enter(Time{now.count() >> bucket_bits_ << bucket_bits_});
    }
    void shorten(Time limit) {
        limit_ = limit;
        due_by_ = std::min(due_by_, limit);
    }

    /// The first event, if it is within the limit. It stays on the wheel.
    Event* first() { return present_->time <= due_by_ ? present_ : turn(); }
    /// The list whose head first() returned. Simultaneous events are adjacent in it, and it ends
    /// with a sentinel at `never`.
    Event*& present() { return present_; }

private:
    std::size_t index_of(Time time) const {
        return static_cast<std::uint64_t>(time.count()) >> bucket_bits_ & last_index_;
    }
    Event** bucket_of(Time time) {
        const std::size_t index = index_of(time);
        return index == present_index_ ? &present_ : &heads_[index];
    }

    void enter(Time bucket_start) {
        heads_[present_index_] = present_;
        present_index_ = index_of(bucket_start);
        present_ = std::exchange(heads_[present_index_], &end_);
        next_bucket_ = bucket_start + Time{std::int64_t{1} << bucket_bits_};
        due_by_ = std::min(next_bucket_ - Time{1}, limit_);
    }

    [[gnu::noinline]] Event* turn() {
        // A search of all the heads costs about as much as entering this many buckets.
        constexpr std::size_t most_empty = buckets / 8;
        for (std::size_t empty = 0; next_bucket_ <= limit_; ++empty) {
            if (empty == most_empty) [[unlikely]] {
                start(std::min(next_time(), limit_), limit_);
            } else {
                enter(next_bucket_);
            }
            if (present_->time <= due_by_) return present_;
        }
        return nullptr;
    }

    Event* present_ = nullptr; ///< taken out of `heads_`, to be one load nearer
    std::size_t present_index_ = 0;
    Time due_by_{}; ///< the end of the present bucket, or the limit
    Time next_bucket_{};
    Time limit_{};
    std::int64_t bucket_bits_ = one_bucket;
    std::size_t last_index_ = 0;
    std::vector<Event*> heads_{nullptr};
    Event end_; ///< closes every list
};

} // namespace wirewrap::sim
