/** Lays out a configuration graph, which for a few hundred boxes would hold up the window. */
import { layOutLayers, type LayerRequest } from '../../src-shared/figures/configuration-layout.ts';

addEventListener('message', ({ data }: MessageEvent<LayerRequest[]>) => postMessage(data.map(layOutLayers)));
