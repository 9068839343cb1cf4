// `/cmd ovpack SINGER NAME ARGUMENTS...`

#include <cstring>

#include "singers.hpp"

// The server's queues between its threads hold 1,024 entries, and drop any more without a word.
constexpr int MOST_LOADS = 512, MOST_LINES = 64;
constexpr size_t MOST_ATOMS = 128;

// A message that outlasts its packet. A copy of the packet's bytes follows it in memory.
struct Command {
    Singer *singer;
    uint32 block;
    int offset;
    int size;
    Parts parts;
    // The performer's commands that came while this was with the loader, and must not overtake it.
    Command *next, *last;

    char *bytes() { return reinterpret_cast<char *>(this + 1); }
};

struct Line {
    Severity severity;

    char *text() { return reinterpret_cast<char *>(this + 1); }
};

struct Packet {
    double singer;
    const char *name; // Null if the packet is not of the form above.
    Atom atoms[MOST_ATOMS];
    size_t count = 0;

    explicit Packet(sc_msg_iter arguments) {
        singer = arguments.getd(-1);
        name = arguments.gets();
        while (name && arguments.remain() > 0) {
            char tag = arguments.nextTag();
            if (count == MOST_ATOMS || !tag || !std::strchr("sifd", tag)) {
                name = nullptr;
            } else {
                atoms[count++] =
                    tag == 's' ? Atom{arguments.gets(), 0} : Atom{nullptr, arguments.getd()};
            }
        }
    }

    explicit Packet(Command &command) : Packet(past_plugin_name(command)) {}

    Message message() const { return {name, atoms, count}; }
    bool is(const char *other) const { return std::strcmp(name, other) == 0; }

  private:
    static sc_msg_iter past_plugin_name(Command &command) {
        sc_msg_iter arguments(command.size, command.bytes());
        arguments.gets();
        return arguments;
    }
};

static Singer singers[SINGER_COUNT];
static int loads_under_way, lines_under_way;

// Logs

static void print_line(void *, Severity severity, const char *text) {
    switch (severity) {
    case SEVERITY_ERROR: Print("ERROR: Ovpack: %s\n", text); break;
    case SEVERITY_WARNING: Print("WARNING: Ovpack: %s\n", text); break;
    case SEVERITY_INFO: Print("%s\n", text); break;
    }
}

static bool print_deferred_line(World *, void *data) {
    auto line = static_cast<Line *>(data);
    print_line(nullptr, line->severity, line->text());
    return false;
}

static void free_line(World *world, void *line) {
    RTFree(world, line);
    lines_under_way--;
}

static void defer_line(void *context, Severity severity, const char *text) {
    if (lines_under_way == MOST_LINES) return;
    auto world = static_cast<World *>(context);
    size_t size = std::strlen(text) + 1;
    auto line = static_cast<Line *>(RTAlloc(world, sizeof(Line) + size));
    if (!line) return;
    line->severity = severity;
    std::memcpy(line->text(), text, size);
    lines_under_way++;
    DoAsynchronousCommand(world, nullptr, nullptr, line, print_deferred_line, nullptr, nullptr,
                          free_line, 0, nullptr);
}

Log deferred_log(World *world) { return {defer_line, world}; }

// Singers

static void clear(Singer &singer) {
    performer_init(&singer.performer, 1, deferred_log(singer.world));
    if (singer.block) RTFree(singer.world, singer.block);
    singer.block = nullptr;
}

Singer *singer_numbered(World *world, double number) {
    if (!(number >= 0 && number < SINGER_COUNT) || number != int(number)) return nullptr;
    Singer &singer = singers[int(number)];
    if (!singer.world) {
        singer.world = world;
        clear(singer);
    }
    return &singer;
}

void notice_pause(Singer &singer) {
    const World &world = *singer.world;
    int32 missed_blocks = uint32(world.mBufCounter) - singer.next_block;
    if (double(missed_blocks) * world.mBufLength > LONGEST_PAUSE_SECONDS * world.mSampleRate) {
        performer_silence(&singer.performer);
        singer.next_block = world.mBufCounter;
    }
}

static void perform(Singer &singer, int64_t offset, const Packet &packet) {
    notice_pause(singer);
    performer_receive(&singer.performer, offset, packet.message());
}

// The stages of a command for the loader. The first and third are not in real time.

static bool load(World *world, void *data) {
    auto &command = *static_cast<Command *>(data);
    Packet packet(command);
    Loader &loader = command.singer->loader;
    loader.sample_rate = world->mSampleRate;
    Log log = {print_line, nullptr};
    if (packet.is("free")) {
        command.parts = loader_close(&loader);
    } else if (world->mRestrictedPath && (packet.is("open") || packet.is("score"))) {
        log_line(log, SEVERITY_ERROR, "no file is opened on a server whose paths are restricted");
    } else {
        command.parts = loader_receive(&loader, packet.message(), log);
    }
    return true;
}

static bool swap_parts(World *world, void *data) {
    auto &command = *static_cast<Command *>(data);
    Singer &singer = *command.singer;
    command.parts = performer_swap(&singer.performer, command.parts);
    if (Packet(command).is("free")) clear(singer);
    if (singer.loading == &command) singer.loading = nullptr;
    while (Command *waiting = command.next) {
        int64_t blocks_late = uint32(world->mBufCounter) - waiting->block;
        perform(singer, waiting->offset - blocks_late * world->mBufLength, Packet(*waiting));
        command.next = waiting->next;
        RTFree(world, waiting);
    }
    return true;
}

static bool free_old_parts(World *, void *data) {
    parts_free(static_cast<Command *>(data)->parts);
    return true;
}

static void free_command(World *world, void *command) {
    RTFree(world, command);
    loads_under_way--;
}

static Command *keep(Singer &singer, const sc_msg_iter &arguments) {
    World *world = singer.world;
    auto command = static_cast<Command *>(RTAlloc(world, sizeof(Command) + arguments.size));
    if (!command) {
        log_line(deferred_log(world), SEVERITY_ERROR, "out of real-time memory; raise memSize");
        return nullptr;
    }
    uint32 block = world->mBufCounter;
    *command = {&singer, block, world->mSampleOffset, arguments.size, {}, nullptr, command};
    std::memcpy(command->bytes(), arguments.data, arguments.size);
    return command;
}

static void start_loading(Singer &singer, const sc_msg_iter &arguments, void *reply_address) {
    if (loads_under_way == MOST_LOADS) {
        log_line(deferred_log(singer.world), SEVERITY_ERROR, "too much is loading; sync first");
    } else if (Command *command = keep(singer, arguments)) {
        loads_under_way++;
        singer.loading = command;
        DoAsynchronousCommand(singer.world, reply_address, "ovpack", command, load, swap_parts,
                              free_old_parts, free_command, 0, nullptr);
    }
}

static void receive(World *world, void *, sc_msg_iter *arguments, void *reply_address) {
    Packet packet(*arguments);
    Singer *singer = singer_numbered(world, packet.singer);
    if (!singer || !packet.name) {
        log_line(
            deferred_log(world), SEVERITY_ERROR,
            "a command is a singer's number from 0 to %d, a name, and up to %zu numbers or strings",
            SINGER_COUNT - 1, MOST_ATOMS);
    } else if (loader_takes(packet.name) || packet.is("free")) {
        start_loading(*singer, *arguments, reply_address);
    } else if (!singer->loading) {
        perform(*singer, world->mSampleOffset, packet);
    } else if (Command *command = keep(*singer, *arguments)) {
        singer->loading->last->next = command;
        singer->loading->last = command;
    }
}

void define_commands() {
    // The first call for a name allocates them all, which is not for the audio thread.
    ovpack_control_name(0);
    DefinePlugInCmd("ovpack", receive, nullptr);
}
