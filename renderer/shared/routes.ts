/** A page of the open project, with what it shows. `frame/project-page.tsx` draws each. */
export type Route =
  | { readonly page: 'instances' }
  | { readonly page: 'instance'; readonly path: string }
  /** `path` is the campaign whose values show behind the blank fields. */
  | { readonly page: 'rules'; readonly path?: string }
  | { readonly page: 'opt-outs' }
  | { readonly page: 'history' }
  /** What the sent plan of that run earned. */
  | { readonly page: 'results'; readonly runId: string }
  | { readonly page: 'runs'; readonly search?: string }
  | { readonly page: 'run'; readonly runId: string }
  | { readonly page: 'what-if'; readonly runId: string }
  | { readonly page: 'saved-what-ifs' }
  | { readonly page: 'saved-what-if'; readonly name: string }
  | { readonly page: 'compare'; readonly runIds: string[] }
  /** `rule` is the name of the rule to vary. */
  | { readonly page: 'sweep'; readonly runId: string; readonly rule?: string }
  | { readonly page: 'settings' };
