Optimal - objective value 1.33000000
      0 v0_x_Delft_Zwolle_Enschede                           0                       0
      1 v1_x_Delft_Zwolle_sHertogenbosN3                     1                       0
      2 v2_x_Delft_Zwolle_Enschede_2_1                       1                       0
      3 v3_x_Delft_Zwolle_sHertogenbosN3_2_1                 0                       0
      4 v4_x_sHertogenbosN3_Zwolle_Enschede                  0                       0
      5 v5_x_Zwolle_sHertogenbosN3_Enschede                  1                       0
      6 v6_y_Delft_Zwolle_Enschede                           0                     0.7
      7 v7_y_Delft_Zwolle_sHertogenbosN3                     1                       0
      8 v8_y_Delft_Zwolle_Enschede_2_1                       1                     0.7
      9 v9_y_Delft_Zwolle_sHertogenbosN3_2_1                 0                       0
     10 v10_y_sHertogenbosN3_Zwolle_Enschede                 0                   0.441
     11 v11_y_Zwolle_sHertogenbosN3_Enschede                 1                    0.63
