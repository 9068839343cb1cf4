// Writes the synths that the tests play, and a score made with the classes, into a folder.
var folder = thisProcess.argv[0];
var define = { |name, voice|
	SynthDef(name, {
		Out.ar(0, [voice.value, Select.ar(OvpackMouth.kr(0), DC.ar((0..14) / 15))])
	}).writeDefFile(folder)
};
var singer = OvpackSinger.new, score;
try {
	folder.mkdir;
	define.(\plain, { Ovpack.ar(\singer.ir(0)) });
	define.(\inputs, {
		var midinote, gate, trig;
		#midinote, gate, trig = SoundIn.ar([0, 1, 2]);
		Ovpack.ar(0, midinote, gate, trig, 100, \length.kr(0), [pitch_bend: \bend.kr(0)])
	});
	define.(\gated, { Ovpack.ar(0, 48, 1) });
	define.(\misspelt, { Ovpack.ar(0, 48, 1, controls: (vibrato: 1)) });
	define.(\untilDone, {
		var voice = Ovpack.ar(0);
		FreeSelfWhenDone.kr(voice);
		voice + 0.001
	});

	score = Pbind(
		\type, \ovpack, \singer, singer, \tempo, 1,
		\midinote, Pseq([46, 50, Rest(), 48, 45]),
		\melisma, Pseq([false, true, false, false, false]),
		\dur, 0.5, \legato, 1, \velocity, 100
	).asScore(4, 0.1);
	score.add([0, ["/d_loadDir", folder]]);
	score.add([0.01, singer.msg(\open, OvpackSinger.folder +/+ "quake.ovpack"),
		singer.msg(\lyrics, "saw see"), ["/s_new", \plain, 5000, 0, 0]]);
	score.add([3.5, ["/c_set", 0, 0]]);
	score.sort.writeOSCFile(folder +/+ "pattern.osc");
	0.exit;
} { |error| error.reportError; 1.exit };
