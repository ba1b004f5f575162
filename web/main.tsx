import { render } from 'preact';
import { App } from './app.tsx';
import './styles/base.css';
import './styles/components.css';
import './styles/explore.css';
import './styles/live.css';
import './styles/profile.css';
import './styles/season.css';
import './styles/strategy.css';
import './styles/telemetry.css';

render(<App />, document.body);
