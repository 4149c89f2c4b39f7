import './ui/locale.ts';
import '@fontsource-variable/inter';
import '@fontsource-variable/jetbrains-mono';
import './ui/theme.css';
import { mount } from 'svelte';
import App from './shell/App.svelte';

mount(App, { target: document.body });
