OvpackSinger {
	const <lookAhead = 0.5;
	const singerCount = 256;
	classvar numbersInUse;
	var <server, <number;

	*initClass {
		numbersInUse = IdentityDictionary.new;
		Class.initClassTree(Event);
		Event.addEventType(\ovpack, { |server| this.prPlayEvent(server) });
	}

	*new { |server, number|
		var inUse;
		server = server ? Server.default;
		inUse = numbersInUse[server] ?? { Set.new };
		number = number ?? { (0 .. singerCount - 1).detect { |each| inUse.includes(each).not } };
		if(number.isNil) { Error("All % singers are in use; free one.".format(singerCount)).throw };
		numbersInUse[server] = inUse.add(number);
		^super.newCopyArgs(server, number)
	}

	*open { |server, path, engine|
		var singer = this.new(server);
		// The server outlasts a recompilation of the classes, and may have the number in use.
		singer.send(\free);
		engine !? { singer.engine = engine };
		^singer.open(path)
	}

	*folder { ^this.filenameSymbol.asString.dirname.dirname }

	*prPlayEvent { |server|
		var name = if(~melisma.value.asBoolean == true) { \melisma } { \note };
		var seconds = ~sustain.value / (~tempo ?? { thisThread.clock.tryPerform(\tempo) } ? 1);
		var notes = [~singer, ~detunedFreq.value.cpsmidi, ~velocity.value, seconds].flop;
		if(~singer.isNil) { Error("An event of the type \\ovpack needs a \\singer.").throw };
		notes.do { |note|
			var message = note[0].msg(name, *note[1..]);
			~schedBundleArray.value(~lag, ~timingOffset, note[0].server, [message], ~latency);
		};
	}

	msg { |name ... arguments|
		if(number.isNil) { Error("This singer has been freed.").throw };
		^["/cmd", "ovpack", number, name] ++ arguments
	}

	send { |name ... arguments| server.listSendMsg(this.msg(name, *arguments)) }

	open { |path| this.send(\open, path.standardizePath) }
	engine_ { |name| this.send(\engine, name) }
	seed_ { |seed| this.send(\seed, seed) }
	lyrics_ { |words| this.send(\lyrics, words ? "") }
	syllable_ { |index| this.send(\syllable, index) }
	colour_ { |name| if(name.isNil) { this.send(\colour) } { this.send(\colour, name) } }
	set { |... pairs| pairs.clump(2).do { |pair| this.send(*pair) } }
	query { this.send(\print) }

	noteOn { |midinote, velocity = 127| this.send(\key, midinote, velocity) }
	noteOff { |midinote| this.send(\key, midinote, 0) }
	sustain_ { |isDown| this.send(\sustain, isDown.asBoolean.binaryValue) }

	note { |midinote, velocity = 127, length = 1, delay|
		this.send(\note, midinote, velocity, length, delay ? lookAhead)
	}

	melisma { |midinote, velocity = 127, length = 1, delay|
		this.send(\melisma, midinote, velocity, length, delay ? lookAhead)
	}

	score { |path, options|
		var pairs = (options ? []).asPairs.clump(2);
		// The server takes all that follows this name for the words.
		var isLyrics = { |pair| pair[0].asSymbol == \lyrics };
		pairs = pairs.reject(isLyrics) ++ pairs.select(isLyrics);
		this.send(\score, path.standardizePath, *pairs.flatten(1))
	}

	playScore { this.send(\play) }
	stop { this.send(\stop) }
	reset { this.send(\reset) }

	free {
		if(number.isNil) { ^this };
		this.send(\free);
		numbersInUse[server].remove(number);
		number = nil;
	}

	asUGenInput { ^number }
	asControlInput { ^number }
}
