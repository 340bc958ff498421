import type { Command } from 'commander';
import { FFT_FLAGS, fftJob } from '../../fft/job.js';
import { addGeneratorFlags, runGenerator, valuesOf } from '../generator.js';

export function define(program: Command): void {
  const command = program
    .command('fft')
    .description('write a streaming FFT core, with its test bench, report and datasheet');
  addGeneratorFlags(command, FFT_FLAGS).action((options) =>
    runGenerator(
      fftJob,
      { ...valuesOf(options, FFT_FLAGS), points: options.points, dataWidth: options.dataWidth },
      options,
    ),
  );
}
