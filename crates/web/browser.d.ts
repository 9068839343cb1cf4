// What TypeScript's DOM library lacks, beside what the studio declares.

declare const currentFrame: number;
