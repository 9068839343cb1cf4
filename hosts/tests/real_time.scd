// Takes a port for a server, and the example of the docs. Runs that example, each one of the help,
// and then the rest of the class.
var codeIn = { |node|
	if(node.id == \CODEBLOCK) { [node.text] } { (node.children ? []).collect(codeIn).flatten(1) }
};
var vowels = List.new;
var hearVowels = { |count|
	vowels.clear;
	while { vowels.size < count } { 0.02.wait };
	vowels.keep(count).join(" ")
};

var runExample = { |code, name|
	code.compile.value;
	hearVowels.(2);
	"sung: %".format(name).postln;
	TempoClock.default.clear;
	SystemClock.clear;
	~singer.reset;
	s.sync;
};

var runHelp = { |path|
	var examples = codeIn.(SCDoc.parseFileFull(path));
	examples.drop(-1).do { |code| runExample.(code, path.basename) };
	// It frees what the others made.
	examples.last.compile.value;
	s.sync;
};

var runClass = {
	var folder = OvpackSinger.folder, singer = OvpackSinger(s), synth = { Ovpack.ar(singer) }.play;
	s.sync;
	// In one bundle, the notes come while the voice is still being opened.
	s.makeBundle(nil, {
		singer.open(folder +/+ "quake.ovpack");
		singer.lyrics = "ma me /fu/";
		singer.syllable = 1;
		singer.note(46, 100, 0.3, 0.5);
		singer.melisma(48, 100, 0.3, 0.8);
		singer.note(50, 100, 0.3, 1.1);
	});
	"in order: %".format(hearVowels.(2)).postln;

	#[packet, fm, lpc, sam, filter, pulsar, psola].do { |engine, index|
		singer.engine = engine;
		singer.seed = index;
		singer.colour = nil;
		singer.sustain = index.even;
		singer.score(folder +/+ "demo.json", (lyrics: "la", part: "all", transpose: 1));
		singer.playScore;
		singer.noteOn(48);
		s.sync;
		0.05.wait;
		singer.stop;
	};
	singer.query;
	singer.set(\vibrato, 1);
	singer.open(folder +/+ "absent.ovpack");
	singer.noteOn(48);
	singer.free;
	s.sync;
	synth.free;
	s.sync;
};

Server.default = s = Server(\test, NetAddr("127.0.0.1", thisProcess.argv[0].asInteger));
s.options.zeroConf = false;
OSCFunc({ |message| vowels.add(OvpackMouth.names[message[3].asInteger]) }, '/vowel');
s.waitForBoot({
	var status = 0;
	try {
		SynthDef(\listener, {
			var shape = OvpackMouth.kr(0);
			var isHeard = (shape >= 10) * (Amplitude.kr(In.ar(0), 0.001, 0.1) > 0.01);
			SendReply.kr(isHeard, '/vowel', shape);
		}).play(RootNode(s), addAction: \addToTail);
		runExample.(thisProcess.argv[1], "supercollider.md");
		s.defaultGroup.freeAll;
		~singer.free;
		(OvpackSinger.folder +/+ "HelpSource/Classes/*.schelp").pathMatch.do(runHelp);
		runClass.value;
	} { |error| error.reportError; status = 1 };
	s.quit({ status.exit }, { 1.exit });
}, 300, { 1.exit });
