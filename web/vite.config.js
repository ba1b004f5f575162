export default {
  base: './',
  build: { outDir: '../dist/web', emptyOutDir: true, chunkSizeWarningLimit: 1000 },
  // For `npx vite web` beside `npm start`.
  server: { proxy: { '/api/': 'http://127.0.0.1:4000' } },
};
