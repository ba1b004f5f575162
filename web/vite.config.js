export default ({ isSsrBuild }) => ({
  base: './',
  build: {
    outDir: isSsrBuild ? '../dist/review' : '../dist/web',
    copyPublicDir: !isSsrBuild,
    emptyOutDir: true,
    chunkSizeWarningLimit: 1000,
  },
  // The review's renderer takes its libraries with it, as the dashboard does.
  ssr: { noExternal: true },
  // For `npx vite web` beside `npm start`.
  server: { proxy: { '/api/': 'http://127.0.0.1:4000' } },
});
