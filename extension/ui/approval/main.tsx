import { mount } from '../app/mount.tsx';
import { ApprovalWindow } from './ApprovalWindow.tsx';

mount(<ApprovalWindow id={location.hash.slice(1)} />);
