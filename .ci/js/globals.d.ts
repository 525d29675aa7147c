// What the page's other scripts and libraries put on `window`.
declare var turnback: Record<string, any>;
declare var dash_clientside: Record<string, any>;
declare var Plotly: Record<string, any>;
declare var React: Record<string, any>;
declare var dash_mantine_components: Record<string, any>;
declare var dash_component_api: Record<string, any>;
