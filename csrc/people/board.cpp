#include "people/board.hpp"

namespace pmsp::people {

Board::Board(const Model& model) : model_(&model), vacancies_(model) {
    for (const Team& team : model.teams) {
        empty_.emplace_back(team.calendar < 0 ? Calendar{} : model.calendars[team.calendar], team.size);
    }
    clear();
}

void Board::add(std::span<const Stretch> stretches, int sign) {
    for (const Stretch& each : stretches) profiles_[each.team].add(each.begin, each.end, sign * each.count);
    work_ += 60 * std::ssize(stretches);
}

int Board::book_row(int row, int time, std::vector<Stretch>& stretches) {
    const std::size_t first = stretches.size();
    const int until = vacancies_.take(row, time, stretches);
    book(std::span(stretches).subspan(first));
    return until;
}

Span Board::place(int job, const Wish& wish, std::vector<Stretch>& stretches) {
    const Job& own = model_->jobs[job];
    const std::size_t first = stretches.size();
    vacancies_.open(profiles_, wish, {own.first_seat, own.end_seat}, 0, {});
    const int latest = std::min({wish.latest_start, wish.latest_end - own.length, kNever / 2});
    const int start = vacancies_.fill_from(wish.earliest, latest);
    if (start == kNever) return {-1, -1};
    vacancies_.set_likings();
    first_stops_.clear();
    for (int row = own.first_row; row < own.end_row; ++row)
        first_stops_.push_back(book_row(row, start, stretches));

    int end = start;
    for (int index = own.first_row; index < own.end_row && end <= wish.latest_end; ++index) {
        const Row& row = model_->rows[index];
        int time = first_stops_[index - own.first_row];
        for (int done = time - start; done < row.length && time < kNever;) {
            vacancies_.open(profiles_, wish, {row.first_seat, row.end_seat}, done,
                            std::span(stretches).subspan(first));
            const int again = vacancies_.fill_from(time, wish.latest_end);
            time = again == kNever ? kNever : book_row(index, again, stretches);
            done += time - again;
        }
        end = std::max(end, time);
    }
    if (end < kNever && end <= wish.latest_end) return {start, end};
    release(std::span(stretches).subspan(first));
    stretches.resize(first);
    return {-1, -1};
}

}  // namespace pmsp::people
