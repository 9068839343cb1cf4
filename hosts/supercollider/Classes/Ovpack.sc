Ovpack : UGen {
	*ar { |singer, midinote = 48, gate = 0, trig = 0, velocity = 127, length = 0, controls|
		var named = [];
		// A UGen's inputs are numbers, so a name goes as its length and its characters.
		(controls ? []).asPairs.pairsDo { |name, value|
			name = name.asString;
			named = named ++ [value, name.size] ++ name.ascii;
		};
		^this.multiNewList(['audio', singer, midinote, gate, trig, velocity, length] ++ named)
	}

	hasDoneFlag { ^true }
}

OvpackMouth : UGen {
	*kr { |singer| ^this.multiNew('control', singer) }

	*names { ^#[sil, 'PP', 'FF', 'TH', 'DD', kk, 'CH', 'SS', nn, 'RR', aa, 'E', ih, oh, ou] }
}
