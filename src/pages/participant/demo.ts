/** The trial behind the home page's button. Three goals keep it to a minute or two. */
export const DEMO = {
  address: "/join/demo",
  request: {
    problem: "crashworthiness",
    methods: [{ name: "rpm", baseline: true }],
    maxIterations: 5,
  },
};
