import { App } from './app/App.tsx';
import { mount } from './app/mount.tsx';

mount(<App />);
