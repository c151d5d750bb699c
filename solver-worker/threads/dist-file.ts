export { distFile } from '../parallel/dist-file';
