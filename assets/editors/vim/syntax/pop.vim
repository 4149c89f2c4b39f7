" Colours for .pop, since Vim and Neovim read no TextMate grammar.
if exists('b:current_syntax')
  finish
endif
syntax case ignore
syntax match popOperator /<->\|->\|=>\|\.\.\|@/
syntax match popNumber /\<\d[0-9_]*\%(\.\d\+\)\?\%(e[-+]\?\d\+\)\?\>/
syntax match popStatement /^\s*\%(protocol\|model\|param\|def\|states\|messages\|true\|input\|predicate\|assume\|check\|hint\|output\|answer\|leaders\|crashes\|start\|fairness\|expect\)\ze\s\+[^-+,:<[:space:]]/
syntax keyword popKeyword for if in observes sends receives always eventually and or not silent
syntax region popString start=/"/ end=/"/ oneline
syntax match popComment /#.*/ contains=@Spell
highlight default link popOperator Operator
highlight default link popNumber Number
highlight default link popStatement Statement
highlight default link popKeyword Keyword
highlight default link popString String
highlight default link popComment Comment
let b:current_syntax = 'pop'
