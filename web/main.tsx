import { render } from 'preact';
import { App } from './app.tsx';
import './styles/base.css';
import './styles/components.css';

render(<App />, document.body);
