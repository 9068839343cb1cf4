// What the example does not reach: bad arguments, borrowed bytes, live notes, a full queue and names.

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "ovpack.h"

static unsigned char bytes[1 << 20];
static float second[8000];

static bool sounds(OvpackSinger *singer) {
    assert(ovpack_singer_render(singer, second, 8000) == OVPACK_OK);
    return second[7998] != 0 || second[7999] != 0;
}

static bool is(const char *text, const char *expected) {
    return text && !strcmp(text, expected);
}

static void test_names(void) {
    assert(is(ovpack_engine_name(0), "psola") && is(ovpack_engine_name(6), "pulsar"));
    assert(!ovpack_engine_name(SIZE_MAX) && !ovpack_control_name(SIZE_MAX));
    float lowest, highest, initial;
    const char *control;
    for (size_t i = 0; (control = ovpack_control_name(i)); i++) {
        assert(!ovpack_control_range(control, &lowest, &highest, &initial));
        assert(lowest <= initial && initial <= highest && *ovpack_control_help(control));
    }
    assert(is(ovpack_control_name(2), "formant_shift"));
    assert(!ovpack_control_range("formant_shift", &lowest, &highest, &initial));
    assert(ovpack_control_range("loud", &lowest, &highest, &initial) == OVPACK_INVALID_ARGUMENT);
    assert(ovpack_control_range("drift", &lowest, &highest, NULL) == OVPACK_INVALID_ARGUMENT);
    assert(lowest == 0.5 && highest == 2 && initial == 1 && !ovpack_control_help("loud"));
    assert(ovpack_control_affects("fm_index", "fm") && !ovpack_control_affects("fm_index", "lpc"));
    assert(is(ovpack_mouth_shape("m"), "PP") && is(ovpack_mouth_shape("_"), "sil"));
    assert(!ovpack_mouth_shape("mA") && !ovpack_mouth_shape(NULL));
}

static void test_overwriting(const char *path, size_t length) {
    OvpackPack *pack;
    FILE *file = fopen(path, "wb");
    assert(fwrite(bytes, 1, length, file) == length && !fclose(file));
    assert(!ovpack_pack_read(path, &pack));
    assert(!fclose(fopen(path, "wb")) && ovpack_pack_verify(pack) == OVPACK_OK);
    ovpack_pack_free(pack);
    assert(!remove(path) && ovpack_pack_read(path, &pack) == OVPACK_UNREADABLE);
}

static void test_damage(size_t length) {
    OvpackPack *pack;
    bytes[length - 64] ^= 1;
    assert(!ovpack_pack_from_bytes(bytes, length, &pack));
    assert(ovpack_pack_verify(pack) == OVPACK_BAD_PACK);
    ovpack_pack_free(pack);
}

static void test_following(OvpackSinger *singer, OvpackConductor *conductor) {
    const char *left, *right;
    ovpack_singer_reset(singer);
    assert(!ovpack_conductor_position(conductor) && ovpack_singer_look_ahead(singer) == 4000);
    assert(!ovpack_conductor_queue_phonemes(conductor, "mu"));
    assert(!ovpack_conductor_note(conductor, 4000, UINT64_MAX, 48, 1, 0, 0));
    assert(is(ovpack_singer_phoneme(singer), "_") && sounds(singer));
    assert(!is(ovpack_singer_phoneme(singer), "_"));
    assert(is(ovpack_conductor_phoneme(conductor), ovpack_singer_phoneme(singer)));
    assert(!ovpack_conductor_end(conductor, 12000) && !sounds(singer));
    bool is_listed = false;
    for (size_t i = 0; ovpack_singer_missing_unit(singer, i, &left, &right); i++) {
        is_listed |= is(left, "m") && is(right, "u");
    }
    assert(is_listed);
}

int main(int argc, char **argv) {
    assert(argc == 3);
    size_t length = fread(bytes, 1, sizeof bytes, fopen(argv[1], "rb"));
    OvpackPack *pack = NULL;
    OvpackSinger *singer = NULL;
    OvpackConductor *conductor = NULL;

    assert(ovpack_pack_open(NULL, &pack) == OVPACK_INVALID_ARGUMENT);
    assert(ovpack_pack_open("absent.ovpack", &pack) == OVPACK_UNREADABLE);
    assert(strstr(ovpack_last_error(), "absent.ovpack"));
    assert(ovpack_pack_from_bytes(bytes, length - 1, &pack) == OVPACK_BAD_PACK && !pack);
    assert(ovpack_pack_from_bytes(bytes, length, &pack) == OVPACK_OK);
    assert(!ovpack_pack_text(pack, "shoe size") && !ovpack_pack_text(NULL, NULL));
    ovpack_pack_prefault(pack);
    assert(ovpack_pack_verify(pack) == OVPACK_OK);
    assert(ovpack_pack_has_engine(pack, "psola") && !ovpack_pack_has_engine(pack, "lpc"));
    assert(ovpack_pack_colour(pack, 0) && !ovpack_pack_colour(pack, 1));

    assert(ovpack_singer_new(pack, 1, NULL, 0, &singer, &conductor) == OVPACK_INVALID_ARGUMENT);
    assert(ovpack_singer_new(pack, 8000, "lpc", 0, &singer, &conductor) == OVPACK_ENGINE_LEFT_OUT);
    assert(ovpack_singer_new(pack, 8000, "psola", 0, &singer, &conductor) == OVPACK_OK);
    assert(ovpack_singer_render(NULL, second, 1) == OVPACK_INVALID_ARGUMENT);
    assert(ovpack_singer_render(singer, NULL, 1) == OVPACK_INVALID_ARGUMENT);
    assert(ovpack_conductor_queue_phonemes(conductor, "\xff") == OVPACK_INVALID_ARGUMENT);
    assert(ovpack_conductor_set(conductor, 0, "loud", 1) == OVPACK_INVALID_ARGUMENT);
    assert(ovpack_conductor_note(conductor, 0, 1, NAN, 1, 0, 0) == OVPACK_INVALID_ARGUMENT);
    assert(ovpack_conductor_note(conductor, 0, 1, 48, 1, 0, 4) == OVPACK_INVALID_ARGUMENT);

    for (int stop = 0; stop < 2; stop++) {
        assert(!ovpack_conductor_note(conductor, OVPACK_NOW, OVPACK_UNTIL_RELEASE, 48, 1, 0, 0));
        assert(sounds(singer) && sounds(singer));
        assert(!(stop ? ovpack_conductor_stop : ovpack_conductor_release)(conductor, OVPACK_NOW));
        assert(!sounds(singer));
    }
    assert(ovpack_conductor_position(conductor) == 6 * 8000);

    assert(ovpack_conductor_draw(conductor, 0, 1, "wobble", 1, 1) == OVPACK_INVALID_ARGUMENT);
    assert(ovpack_conductor_draw(conductor, 0, 1, "pitch", 48, NAN) == OVPACK_INVALID_ARGUMENT);
    assert(!ovpack_conductor_note(conductor, OVPACK_NOW, OVPACK_UNTIL_RELEASE, 48, 1, 0, 0));
    assert(!ovpack_conductor_draw(conductor, OVPACK_NOW, 8000, "level", 0, 0));
    assert(!sounds(singer) && sounds(singer) && !ovpack_conductor_stop(conductor, OVPACK_NOW));

    OvpackStatus status;
    while ((status = ovpack_conductor_queue_phonemes(conductor, "mi")) == OVPACK_OK) {}
    assert(status == OVPACK_QUEUE_FULL);
    ovpack_conductor_clear_lyrics(conductor);
    assert(!sounds(singer) && ovpack_conductor_queue_phonemes(conductor, "mi") == OVPACK_OK);

    test_following(singer, conductor);

    ovpack_singer_free(singer);
    ovpack_conductor_free(conductor);
    ovpack_pack_free(pack);
    ovpack_pack_free(NULL);
    test_names();
    test_overwriting(argv[2], length);
    test_damage(length);
    return 0;
}
