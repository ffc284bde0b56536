#include "check/checker.h"

void sm5_text_name(sm5_text *text, sm5_name name)
{
    if (name.file != SM5_FILE_NULL) {
        sm5_text_add(text, sm5_file_by_code(name.file)->name);
    }
    if (name.number != SM5_NONE) {
        sm5_text_printf(text, "%" PRIu32, name.number);
    }
}

bool sm5_checker_init(sm5_checker *checker, sm5_history *history, const sm5_program *program, sm5_grid grid,
                      sm5_rule_set enabled)
{
    *checker = (sm5_checker){
        .grid = grid,
        .enabled = enabled,
        .count = sm5_history_block(history, sizeof *checker->count, SM5_FOR_DISPATCH),
        .log = sm5_history_store(history, 0, NULL),
        .heads = sm5_history_store(history, program->instructions.count * sizeof(uint32_t), NULL),
    };
    return checker->count && checker->log && checker->heads;
}

const sm5_logged *sm5_checker_entry(const sm5_checker *checker, uint32_t index)
{
    return index < *checker->count ? sm5_store_read(checker->log, index * sizeof(sm5_logged), sizeof(sm5_logged))
                                   : NULL;
}

void sm5_checker_describe(const sm5_checker *checker, const sm5_report *report, uint32_t lane, sm5_finding *out)
{
    const sm5_rule_info *rule = sm5_rule_at(report->rule);
    const sm5_thread thread = {report->scene.first.group, report->scene.first.index + lane};
    *out = (sm5_finding){.rule = rule->id,
                         .severity = rule->severity,
                         .instruction = report->scene.instruction,
                         .thread = sm5_thread_id(&checker->grid, thread),
                         .count = 1};
    sm5_text resource = SM5_TEXT_OVER(out->resource);
    sm5_text message = SM5_TEXT_OVER(out->message);
    sm5_text outcome = SM5_TEXT_OVER(out->outcome);
    sm5_text_name(&resource, report->resource);
    if (report->describe) {
        report->describe(report->context, lane, &message, &outcome);
    } else {
        sm5_text_add(&message, report->context);
    }
    sm5_text_add(&outcome, outcome.length ? "" : sm5_rule_outcome(report->rule));
}

const char *sm5_finding_format(const sm5_finding *finding, char text[SM5_FINDING_TEXT_SIZE])
{
    sm5_text out = sm5_text_over(text, SM5_FINDING_TEXT_SIZE);
    sm5_text_printf(&out, "thread " SM5_ID_FORMAT " %s; %s", SM5_ID_ARGUMENTS(finding->thread), finding->message,
                    finding->outcome);
    return text;
}

static sm5_logged *writable_entry(const sm5_checker *checker, uint32_t index)
{
    return sm5_store_write(checker->log, index * sizeof(sm5_logged), sizeof(sm5_logged));
}

/* A new entry has a count of 0. NULL when out of memory. */
static sm5_logged *entry_for(sm5_checker *checker, const sm5_report *report)
{
    const size_t head_at = report->scene.instruction * sizeof(uint32_t);
    const uint32_t latest = sm5_load32(sm5_store_read(checker->heads, head_at, sizeof(uint32_t)));
    for (uint32_t link = latest; link;) {
        const sm5_logged *entry = sm5_checker_entry(checker, link - 1);
        if (entry->rule == report->rule && entry->resource.file == report->resource.file &&
            entry->resource.number == report->resource.number) {
            return writable_entry(checker, link - 1);
        }
        link = entry->next;
    }
    const size_t needed = (*checker->count + (size_t)1) * sizeof(sm5_logged);
    if (needed > checker->log->size && !sm5_store_grow(checker->log, 2 * needed)) {
        return NULL;
    }
    sm5_logged *entry = writable_entry(checker, (*checker->count)++);
    *entry = (sm5_logged){.rule = report->rule, .resource = report->resource, .next = latest};
    memcpy(sm5_store_write(checker->heads, head_at, sizeof(uint32_t)), checker->count, sizeof(uint32_t));
    return entry;
}

void sm5_checker_report(sm5_checker *checker, const sm5_report *report)
{
    if (!report->lanes || !sm5_checks(checker, report->rule)) {
        return;
    }
    sm5_logged *entry = entry_for(checker, report);
    if (!entry) {
        checker->out_of_memory = true;
        return;
    }
    if (sm5_moment_compare(entry->latest.moment, report->scene.moment) != 0 ||
        entry->latest.first.index != report->scene.first.index) {
        entry->counted = 0;
    }
    sm5_report fresh = *report;
    fresh.lanes &= ~entry->counted;
    if (!fresh.lanes) {
        return;
    }
    const uint64_t count = entry->finding.count;
    const uint32_t lane = sm5_lowest_bit(fresh.lanes);
    const sm5_thread thread = {report->scene.first.group, report->scene.first.index + lane};
    if (count == 0 || sm5_thread_precedes(thread, entry->thread)) {
        sm5_checker_describe(checker, report, lane, &entry->finding);
        entry->thread = thread;
        entry->moment = report->scene.moment;
    }
    entry->finding.count = count + sm5_bit_count(fresh.lanes);
    entry->latest = report->scene;
    entry->counted |= fresh.lanes;
    if (checker->listen) {
        checker->listen(checker->listener, &fresh);
    }
}
