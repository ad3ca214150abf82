autocmd BufRead,BufNewFile *.pend set filetype=pend
