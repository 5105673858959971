#include "testbench/devices/shugart_drive.hpp"

#include "chips/parameters.hpp"

#include <algorithm>

namespace wirewrap::testbench {
namespace {

constexpr Time shortest_step_pulse = 1us;
constexpr int most_holes = 16;

} // namespace

ShugartDrive::ShugartDrive(const chips::Setup& setup, const ShugartModel& model)
    : FloppyDrive(setup, model.common), model_(model),
      spin_up_(motor_n_.mask != 0 ? spin_up_time() : 0s),
      holes_(model.hard_sectored ? parameter("holes", chips::integer_between(0, most_holes)) : 0) {}

int ShugartDrive::blank_holes() const {
    return holes_;
}

sim::Port ShugartDrive::port_or(std::string_view name, sim::Port otherwise) const {
    return pinout().find_port(name).value_or(otherwise);
}

int ShugartDrive::side() const {
    return model_.heads == 2 && low(side_n_) ? 1 : 0;
}

/// When the head is steady over a disk that is at speed.
Time ShugartDrive::settled_at() const {
    // A motor that is off could be at speed no sooner than if it started now.
    const Time at_speed = at_speed_at_ == never ? now() + spin_up_ : at_speed_at_;
    return std::max({loaded_at_, at_speed, arrives_at_ + model_.settle});
}

void ShugartDrive::react() {
    follow_motor();
    follow_head_load();
    if (rose(step_n_) && positioner_selected(levels_before())) follow_step();
    if (restore_n_.mask != 0 && low(restore_n_) && positioner_selected(levels())) follow_restore();
    if (low(select_n_) && put_head(media::Place::of(cylinder_, side()))) status_due_ = now();
    follow_write_gate();
    if (fell(reading_n_) && low(select_n_) && loaded_at_ != never) {
        require(sim::Check::settling, read_data_n_, now(), settled_at());
    }
    // At power-on the inputs settle with no edges.
    if (now() >= status_due_ || now() == 0ns ||
        any_changed(select_n_.mask | step_n_.mask | motor_n_.mask))
        status_due_ = show_status();
    wake_at(std::min(status_due_, show_read_data()));
    listen(positioner_selected(levels()) ? sim::all_pins
                                         : selects_ | head_load_n_.mask | motor_n_.mask);
}

bool ShugartDrive::positioner_selected(sim::Pins levels) const {
    return (levels & selects_) != selects_;
}

/// The motor runs whether or not the drive is selected. It stops at once.
void ShugartDrive::follow_motor() {
    if (high(motor_n_)) {
        at_speed_at_ = never;
    } else if (at_speed_at_ == never) {
        at_speed_at_ = now() + spin_up_;
    }
}

/// With a HEAD_LOAD_n line every drive loads its head, so changing drives needs no new wait.
void ShugartDrive::follow_head_load() {
    if (high(head_load_n_)) {
        loaded_at_ = never;
    } else if (loaded_at_ == never) {
        loaded_at_ = now() + model_.head_load;
    }
}

void ShugartDrive::follow_step() {
    if (writing() || (restore_n_.mask != 0 && was_low(restore_n_))) return;
    const int target =
        std::clamp(cylinder_ + (was_low(dir_n_) ? 1 : -1), 0, model_.common.cylinders - 1);
    if (target == cylinder_) return;
    require(sim::Check::pulse_width, step_n_, steady_for(step_n_), shortest_step_pulse);
    if (model_.further_track == 0s)
        require(sim::Check::step_rate, step_n_, now() - stepped_at_, model_.step);
    cylinder_ = target;
    stepped_at_ = now();
    arrives_at_ = std::max(now() + model_.step, arrives_at_ + model_.further_track);
}

/// The head goes back slowly, as if by single steps.
void ShugartDrive::follow_restore() {
    if (cylinder_ == 0) return;
    arrives_at_ = std::max(now(), arrives_at_) + cylinder_ * model_.step;
    cylinder_ = 0;
    status_due_ = now();
}

void ShugartDrive::follow_write_gate() {
    if (set_writing(low(write_gate_n_) && low(select_n_) && !write_protected() &&
                    loaded_at_ != never && at_speed_at_ != never)) {
        require(sim::Check::settling, write_gate_n_, now(), settled_at());
        status_due_ = now();
    }
    if (fell(write_data_n_)) reverse_flux();
}

/// Returns when the status next changes by itself.
Time ShugartDrive::show_status() {
    const bool selected = low(select_n_);
    const bool loaded = selected && has_disk();
    const bool turning = loaded && now() >= at_speed_at_;
    const auto [last_hole, next_hole] = spindle().holes_around(now());
    // Two captured tracks may put a hole a little apart, and a step must not show it twice.
    if (turning && last_hole > hole_at_ + model_.index_pulse) hole_at_ = last_hole;
    const bool at_hole = now() < hole_at_ + model_.index_pulse;
    drive(index_n_, !(turning && at_hole), line_delay);
    drive(ready_n_, !turning, line_delay);
    drive(write_protect_n_, !(selected && write_protected()), line_delay);
    const bool seeking = seek_done_n_.mask != 0 && now() < arrives_at_;
    drive(seek_done_n_, !selected || seeking, line_delay);
    drive(track0_n_, !(selected && cylinder_ == 0 && !seeking), line_delay);
    const Time seek_ends_at = seeking ? arrives_at_ : never;
    if (!turning) return std::min(seek_ends_at, loaded ? at_speed_at_ : never);
    return std::min(seek_ends_at, at_hole ? hole_at_ + model_.index_pulse : next_hole);
}

/// Returns when the read data next needs attention.
Time ShugartDrive::show_read_data() {
    const bool could_read = low(select_n_) && has_disk() && !writing();
    if (!could_read || now() < loaded_at_) {
        stop_reading();
        drive(read_data_n_, 1, line_delay);
        return could_read ? loaded_at_ : never;
    }

    // While the head moves between tracks or the disk gathers speed, there is only noise.
    const Time readable_at = std::max(arrives_at_, at_speed_at_);
    const bool readable = now() >= readable_at;
    if (changed(side_n_)) stop_reading();
    const ReadPulse pulse = read_pulse(readable);
    drive(read_data_n_, !pulse.active, line_delay);
    return std::min(pulse.until, readable ? never : readable_at);
}

} // namespace wirewrap::testbench
